#include "parser/dialects/lambda/let.hpp"

namespace lamprey::front::lambda {

// The abstraction reaches as far to the right as it can, so the three always end an application.
void make_lets_redexes(TermSyntax& term, Arena& arena) {
  for (std::vector<TermSyntax*> unvisited{&term}; !unvisited.empty();) {
    TermSyntax& node = *unvisited.back();
    unvisited.pop_back();
    const std::size_t count = node.parts.size();
    TermSyntax* let = count >= 3 ? node.parts[count - 3] : nullptr;
    if (let != nullptr && let->kind == TermSyntax::Kind::Builtin && let->text == "let") {
      *let = {.kind = TermSyntax::Kind::Apply,
              .place = node.place,
              .parts = arena.array({node.parts[count - 1], node.parts[count - 2]})};
      node.parts = count == 3 ? let->parts : node.parts.first(count - 2);
    }
    unvisited.insert(unvisited.end(), node.parts.begin(), node.parts.end());
  }
}

bool has_let(std::span<const Token> tokens) {
  bool is_open = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (is_open && tokens[i].text() == "in") return true;
    // Without spaces, `a=t` is one name.
    is_open = is_open || (tokens[i].text() == "let" && i + 2 < tokens.size() &&
                          (tokens[i + 1].text().find('=', 1) != std::string_view::npos ||
                           tokens[i + 2].text().starts_with('=')));
  }
  return false;
}

}  // namespace lamprey::front::lambda
