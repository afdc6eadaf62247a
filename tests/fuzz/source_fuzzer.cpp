// Feeds any bytes to the parser, the type checker and the compiler. Nothing is run. Inputs of odd
// length are in Elpi's dialect.
#include <cstdint>

#include "lamprey/engine.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  lamprey::Options options;
  options.all_warnings = true;
  if (size % 2 == 1) options.dialect = lamprey::Dialect::Elpi;
  lamprey::Engine engine(options);
  // What follows the last form feed is a query.
  const std::size_t split = std::min(text.rfind('\f'), text.size());
  try {
    engine.load_string(text.substr(0, split));
    engine.disassemble();
    engine.type_of(text.substr(split));
    engine.query(text.substr(split));
  } catch (const lamprey::SourceError&) {
    // Refusal is the right outcome for most inputs.
  }
  return 0;
}
