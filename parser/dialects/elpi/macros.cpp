#include "parser/dialects/elpi/macros.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "parser/syntax/nesting.hpp"

namespace lamprey::front::elpi {
namespace {

bool is_word(const TermSyntax* term) {
  return term->kind == Form::Name || term->kind == Form::Variable || term->kind == Form::Anonymous;
}

class Expansion {
 public:
  // The term itself, or the body of a macro at one use.
  struct Frame {
    Frame* caller = nullptr;
    TermSyntax* use = nullptr;
    // They are expanded in the caller's frame.
    std::unordered_map<std::string_view, TermSyntax*> arguments{};
    // The new spellings of bound names, the innermost last, and of a macro's own variables.
    std::unordered_map<std::string_view, std::vector<std::string_view>> spellings{};
  };

  Expansion(const std::unordered_map<std::string_view, TermSyntax*>& definitions, Arena& arena,
            std::vector<std::string_view*>& names)
      : definitions_(definitions), make_{arena}, names_(names) {}

  TermSyntax* expand(TermSyntax* term, Frame& frame) {
    if (platform::stack_is_low())
      return on_new_stack(term->place, [&] { return expand(term, frame); });
    if (outermost_ != nullptr && ++expanded_ > kMostNodes) {
      throw Refusal(outermost_->place,
                    fmt::format("macros make more than {} nodes here", kMostNodes));
    }
    if (term->kind == Form::Lambda) return abstraction(term, frame);
    if (term->kind == Form::Annotated) return make_.like(term, {expand(term->parts[0], frame)});
    if (term->kind != Form::Apply && !is_word(term)) return term;
    if (is(term, "::", 2)) return list(term, frame);

    // (f a) b is f a b, and a conjunction takes in one that ends it.
    Terms arguments;
    TermSyntax* head = term;
    for (; head->kind == Form::Apply; head = head->parts[0])
      arguments.insert(arguments.end(), head->parts.rbegin(), head->parts.rend() - 1);
    std::ranges::reverse(arguments);
    while (is(head, ",", 0) && arguments.size() > 1 && is_conjunction(arguments.back())) {
      const std::span<TermSyntax* const> more = arguments_of(arguments.back());
      arguments.pop_back();
      arguments.insert(arguments.end(), more.begin(), more.end());
    }
    TermSyntax* function = name_of(head).starts_with('@') ? macro(head, arguments, frame)
                           : is_word(head)                ? word(head, frame)
                                                          : expand(head, frame);
    for (TermSyntax*& argument : arguments) argument = expand(argument, frame);
    return make_.apply(function, arguments, term->place);
  }

 private:
  static constexpr std::size_t kMostNodes = 500'000;

  // No name of the source begins with a digit.
  TermSyntax* new_variable(const Place& place) {
    return make_.leaf(Form::Variable, make_.arena.copy(std::to_string(++spelt_)), place);
  }

  TermSyntax* list(TermSyntax* term, Frame& frame) {
    std::vector<std::pair<TermSyntax*, Terms>> cells;
    for (; is(term, "::", 2); term = term->parts[2])
      cells.emplace_back(term, Terms{expand(term->parts[0], frame), expand(term->parts[1], frame)});
    return make_.chain(std::move(cells), expand(term, frame));
  }

  TermSyntax* abstraction(TermSyntax* term, Frame& frame) {
    TermSyntax* binder = new_variable(term->parts[0]->place);
    std::vector<std::string_view>& spellings = frame.spellings[term->parts[0]->text];
    spellings.push_back(binder->text);
    TermSyntax* body = expand(term->parts[1], frame);
    spellings.pop_back();
    return make_.like(term, {binder, body});
  }

  TermSyntax* word(TermSyntax* term, Frame& frame) {
    if (term->text == "_") return term;
    const auto bound = frame.spellings.find(term->text);
    if (bound != frame.spellings.end() && !bound->second.empty())
      return make_.leaf(Form::Variable, bound->second.back(), term->place);
    if (const auto argument = frame.arguments.find(term->text); argument != frame.arguments.end())
      return expand(argument->second, *frame.caller);
    TermSyntax* made = make_.arena.make(*term);
    if (term->kind == Form::Name) names_.push_back(&made->text);
    if (term->kind == Form::Variable && frame.caller != nullptr)
      made->text = frame.spellings[term->text].emplace_back(new_variable(term->place)->text);
    return made;
  }

  // Takes as many of the arguments as it has parameters. Those that get none become binders.
  TermSyntax* macro(TermSyntax* use, Terms& arguments, Frame& caller) {
    const auto found = definitions_.find(use->text);
    if (found == definitions_.end())
      throw Refusal(use->place, fmt::format("undefined macro {}", in_quotes(use->text)));
    for (const Frame* outer = &caller; outer->use != nullptr; outer = outer->caller, ++expanded_) {
      if (outer->use->text == use->text)
        throw Refusal(use->place, fmt::format("the macro {} uses itself", in_quotes(use->text)));
    }
    Frame frame{&caller, use};
    const std::span<TermSyntax* const> parameters = arguments_of(found->second->parts[1]);
    const std::size_t given = std::min(parameters.size(), arguments.size());
    for (std::size_t i = 0; i < given; ++i) frame.arguments[parameters[i]->text] = arguments[i];
    arguments.erase(arguments.begin(), arguments.begin() + static_cast<std::ptrdiff_t>(given));
    TermSyntax* body = found->second->parts[2];
    for (std::size_t i = parameters.size(); i-- > given;)
      body = make_.node(Form::Lambda, {parameters[i], body}, use->place);
    TermSyntax* outer = std::exchange(outermost_, outermost_ != nullptr ? outermost_ : use);
    TermSyntax* result = expand(body, frame);
    outermost_ = outer;
    return result;
  }

  const std::unordered_map<std::string_view, TermSyntax*>& definitions_;
  TermMaker make_;
  std::vector<std::string_view*>& names_;
  std::size_t spelt_ = 0;
  std::size_t expanded_ = 0;
  // The use of a macro, in the term itself, that is being expanded.
  TermSyntax* outermost_ = nullptr;
};

}  // namespace

void Macros::define(TermSyntax* definition, bool replaces) {
  const bool is_well_formed = is(definition, ":-", 2) &&
                              name_of(definition->parts[1]).starts_with('@') &&
                              std::ranges::all_of(arguments_of(definition->parts[1]), is_word);
  if (!is_well_formed)
    throw Refusal(definition->place, "a macro is defined as 'macro @name X Y :- term.'");
  TermSyntax*& known = definitions_[name_of(definition->parts[1])];
  if (known == nullptr || replaces) known = definition;
}

TermSyntax* Macros::expand(TermSyntax* term, Arena& arena,
                           std::vector<std::string_view*>& names) const {
  Expansion::Frame frame;
  return Expansion(definitions_, arena, names).expand(term, frame);
}

}  // namespace lamprey::front::elpi
