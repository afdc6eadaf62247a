#include "parser/dialects/elpi/text.hpp"

#include <fmt/format.h>

#include <list>
#include <unordered_map>

namespace lamprey::front::elpi {

std::string_view Declared::comment() const {
  for (Source::Line line = place.source->line_at(place.offset);
       line.offset > 0 && !line.text.empty();) {
    line = place.source->line_at(line.offset - 1);
    if (const std::size_t sign = line.text.find("% "); sign != std::string_view::npos)
      return line.text.substr(sign + 2);
  }
  return "";
}

std::vector<std::size_t> grafted_order(std::span<const Rule> rules, Diagnostics& diagnostics) {
  using Graft = Rule::Graft;
  std::list<std::size_t> order;
  std::unordered_map<std::string_view, std::list<std::size_t>::iterator> labelled;
  const auto add = [&](std::size_t number, const Rule& rule) {
    auto position = order.end();
    if (rule.target != nullptr) {
      const auto found = labelled.find(rule.target->text());
      if (found == labelled.end()) {
        throw Refusal(rule.target->place,
                      fmt::format("no earlier clause is named {}", rule.target->text()));
      }
      position = rule.graft == Graft::After ? std::next(found->second) : found->second;
      if (rule.graft == Graft::Remove) {
        order.erase(position);
        labelled.erase(found);
        return;
      }
    }
    if (rule.graft != Graft::Replace) position = order.insert(position, number);
    *position = number;
    if (rule.label != nullptr &&
        labelled.try_emplace(rule.label->text(), position).first->second != position) {
      throw Refusal(rule.label->place,
                    fmt::format("another clause is already named {}", rule.label->text()));
    }
    if (rule.graft == Graft::Replace && rule.label != nullptr &&
        rule.label->text() != rule.target->text())
      labelled.erase(rule.target->text());
  };
  for (std::size_t i = 0; i < rules.size(); ++i) diagnostics.attempt([&] { add(i, rules[i]); });
  return {order.begin(), order.end()};
}

}  // namespace lamprey::front::elpi
