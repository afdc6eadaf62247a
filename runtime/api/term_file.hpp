#pragma once

#include "lamprey/engine.hpp"
#include "parser/text/source.hpp"

namespace lamprey {

struct TermFile::Contents {
  Contents(std::string_view bytes, std::string name);

  front::Source source;
  std::vector<std::uint32_t> starts;
};

}  // namespace lamprey
