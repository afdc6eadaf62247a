#include "runtime/builtins/printer.hpp"

#include <fmt/format.h>

#include <boost/range/adaptor/reversed.hpp>

#include "parser/text/diagnostics.hpp"
#include "runtime/builtins/trie_text.hpp"
#include "unify/names.hpp"
#include "unify/wildcards.hpp"

namespace lamprey {

using front::Operator;

std::string string_literal(std::string_view bytes, bool escape_backslashes) {
  constexpr std::string_view kSpecial = "\n\t\r\b\\\"";
  constexpr std::string_view kEscapes = "ntrb\\\"";
  std::string text = "\"";
  while (!bytes.empty()) {
    std::size_t length = 1;
    const std::size_t special = kSpecial.find(bytes[0]);
    if (special != std::string_view::npos && (escape_backslashes || bytes[0] != '\\')) {
      text += {'\\', kEscapes[special]};
    } else if (length = front::printable_length(bytes); length > 0) {
      text += bytes.substr(0, length);
    } else {
      text += fmt::format("\\x{:02x}", static_cast<unsigned char>(bytes[0]));
    }
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text + '"';
}

std::string real_text(double value) {
  std::string fixed = fmt::format("{:f}", value);
  if (value == 0 || fixed.find_first_not_of("-0.") != std::string::npos) return fixed;
  // The fewest digits that read back, as in 1e-07 or 2.5e-10.
  const std::string shortest = fmt::format("{}", value);
  const std::string digits = shortest.substr(0, shortest.find('e'));
  return fmt::format("{}{}e{}", digits, digits.find('.') == std::string::npos ? ".0" : "",
                     std::stoi(shortest.substr(digits.size() + 1)));
}

class Printer::Writer {
 public:
  Writer(Printer& printer, const Style& style)
      : printer_(printer), style_(style), items_(&heap().budget()), text_(&heap().budget()) {}

  // A scoped constant may turn out to have the name of something further on. The term is then
  // written once more, with all those names known.
  std::string write(Term term) {
    std::string text = write_once(term);
    if (scoped_names_.empty()) return text;
    for (const Symbol symbol : public_constants_)
      other_names_.emplace(printer_.image_.constant(symbol).name);
    other_names_.insert(bound_names_.begin(), bound_names_.end());
    if (std::ranges::none_of(
            scoped_names_, [&](const auto& entry) { return other_names_.contains(entry.second); }))
      return text;
    scoped_names_.clear();
    name_counts_.clear();
    items_.clear();
    text_.clear();
    return write_once(term);
  }

 private:
  std::string write_once(Term term) {
    if (style_.variable_extents != nullptr) style_.variable_extents->clear();
    items_.push({term, {}, Level{0}, Side::Whole, {}});
    while (!items_.empty()) {
      if (text_.size() > style_.most_bytes) return std::string(text_) + "...";
      heap().watchdog().tick();
      if (style_.collection != nullptr && style_.collection->is_due()) collect();
      const Item item = items_.top();
      if (--items_.top().times == 0) items_.pop();
      text_ += item.prefix;
      if (!item.term.is_nothing()) write(item);
    }
    return std::string(text_);
  }

  void collect() {
    std::pmr::vector<Term> terms(&heap().budget());
    terms.reserve(items_.size());
    for (const Item& item : items_) terms.push_back(item.term);
    style_.collection->collect(terms);
    for (std::size_t i = 0; i < terms.size(); ++i) items_[i].term = terms[i];
  }

  // Element and Tail are the parts of a list in brackets. Tree is a part of a set or a map.
  enum class Side : std::uint8_t { Whole, Argument, Left, Right, Element, Tail, Tree };

  // Some text, and then perhaps a term.
  struct Item {
    Term term;
    std::string_view prefix;
    Level depth;
    Side side;
    // Whose operand it is.
    Operator parent;
    // Of an application's arguments.
    bool is_last = false;
    // One item stands for a run of closing brackets, so that f (f (f ...)) needs no deep stack.
    std::uint32_t times = 1;
  };

  Heap& heap() const { return printer_.store_.heap; }
  void later(std::string_view text) { items_.push({Term::nothing(), text, {}, {}, {}}); }
  void later(const trie::Pieces& pieces, Level depth) {
    for (const trie::Piece& piece : boost::adaptors::reverse(pieces))
      items_.push({piece.term, piece.text, depth, piece.is_tree ? Side::Tree : Side::Whole, {}});
  }
  void bracket() {
    text_ += '(';
    if (!items_.empty() && items_.top().prefix == ")" && items_.top().times < UINT32_MAX) {
      ++items_.top().times;
    } else {
      later(")");
    }
  }

  bool brackets_lists() const {
    return style_.bracket_lists || printer_.image_.program.conventions.brackets_lists;
  }

  bool needs_brackets(const Item& item, Operator op) const {
    if (item.side == Side::Whole || item.side == Side::Argument) return item.side == Side::Argument;
    if (item.side == Side::Element)
      return op.precedence <= printer_.image_.program[front::ConstantId::And].op.precedence;
    if (op.precedence != item.parent.precedence) return op.precedence < item.parent.precedence;
    return item.side == Side::Left ? !item.parent.leans_left() || op.leans_right()
                                   : !item.parent.leans_right() || op.leans_left();
  }

  void write(Item item) {
    if (item.side == Side::Tree)
      return later(trie::pieces_of_tree(printer_.store_, item.term), item.depth);
    auto [binders, body] = unwrap(printer_.store_, printer_.store_.normalize(item.term));
    if (is_wildcard(body)) body = spine_of(body).head;
    // Whether unification left F or x\ F x can depend on the strategy; the text must not.
    if (const Term variable = expanded_variable({binders, body}); !variable.is_nothing()) {
      binders = Level{0};
      body = variable;
    }
    if (brackets_lists() && write_list(item, binders == Level{0} ? body : Term::nothing())) return;
    if (binders != Level{0}) {
      if (item.side != Side::Whole && !(style_.plainly && item.is_last)) bracket();
      for (std::uint32_t i = 0; i < raw(binders); ++i)
        write_binder(bound_name(raw(item.depth) + i));
      item.depth = item.depth + binders;
      item.side = Side::Whole;
      if (brackets_lists() && write_list(item, body)) return;
    }
    Spine spine = spine_of(body);
    if (trie::is_root(spine)) return later(trie::pieces_of_root(spine), item.depth);
    spine.fields = spine.fields.subspan(
        std::min(spine.size(), printer_.store_.signature.hidden_arguments(spine.head)));
    const Operator op = spine.head.is(AtomKind::Constant)
                            ? printer_.image_.constant(spine.head.symbol()).op
                            : Operator{};
    const bool is_conjunction = spine.head == Term::constant(symbol_of(front::ConstantId::And));
    const std::size_t operands = !op.is_infix()   ? 1
                                 : is_conjunction ? std::max<std::size_t>(spine.size(), 2)
                                                  : 2;
    const bool is_operation = op.fixity != front::Fixity::None && spine.size() >= operands;
    const std::size_t first_argument = is_operation ? operands : 0;
    if (spine.size() > first_argument) {
      if (item.side == Side::Argument) bracket();
      for (std::size_t i = spine.size(); i-- > first_argument;)
        items_.push({spine[i], " ", item.depth, Side::Argument, {}, i + 1 == spine.size()});
      item.side = Side::Argument;
    }
    if (is_operation) return write_operation(item, {spine.head, spine.fields.first(operands)}, op);
    if (op.fixity != front::Fixity::None && !style_.plainly) bracket();
    write_leaf(spine.head, item.depth);
  }

  void write_binder(const std::string& name) {
    if (style_.with_lambdas) text_ += "λ";
    text_ += name;
    text_ += style_.with_lambdas ? ". " : style_.plainly ? " \\ " : "\\ ";
  }

  // False if the term is no list. The bar before such a tail is written, though.
  bool write_list(Item& item, Term term) {
    const Spine spine = spine_of(term);
    const bool is_tail = item.side == Side::Tail;
    if (term == Term::constant(symbol_of(front::ConstantId::Nil))) {
      if (!is_tail) text_ += "[]";
      return true;
    }
    if (spine.head != Term::constant(symbol_of(front::ConstantId::Cons)) || spine.size() != 2) {
      text_ += is_tail ? " | " : "";
      if (is_tail) item.side = Side::Whole;
      return false;
    }
    if (!is_tail) later("]");
    items_.push({spine[1], "", item.depth, Side::Tail, {}});
    items_.push({spine[0], is_tail ? ", " : "[", item.depth, Side::Element, {}});
    return true;
  }

  void write_operation(const Item& item, const Spine& spine, Operator op) {
    const std::string_view name = constant_name(spine.head);
    if (needs_brackets(item, op)) bracket();
    for (std::size_t i = spine.size(); i-- > (op.is_prefix() ? 0 : 1);) {
      items_.push(
          {spine[i], " ", item.depth, i + 1 == spine.size() ? Side::Right : Side::Left, op});
      later(name);
      if (!op.is_prefix()) later(" ");
    }
    if (op.is_postfix()) {
      later(name);
      later(" ");
    }
    if (!op.is_prefix()) items_.push({spine[0], "", item.depth, Side::Left, op});
  }

  // False if it is written as ever.
  bool write_plain_leaf(Term leaf) {
    if (leaf.is_box() && !is_integer(leaf)) {
      text_ += is_box(leaf, BoxKind::Real) ? fmt::format("{:f}", number_in<double>(leaf))
                                           : std::string(bytes_of(leaf));
    } else if (leaf.is(AtomKind::Local)) {
      text_ += fmt::format("c{}", raw(leaf.universe()) - 1);
    } else if (is_variable(leaf)) {
      const std::uint32_t scope = raw(header_of(leaf).universe());
      text_ += fmt::format("X{}", printer_.label_number(leaf.target()) - 1);
      if (scope > 0) text_ += fmt::format("^{}", scope);
    } else {
      return false;
    }
    return true;
  }

  void write_leaf(Term leaf, Level depth) {
    if (is_variable(leaf) && is_mark(leaf.target())) {
      text_ += '_';
      return;
    }
    if (style_.plainly && write_plain_leaf(leaf)) return;
    if (leaf.is(AtomKind::Constant)) {
      text_ += constant_name(leaf);
    } else if (leaf.is(AtomKind::Index)) {
      const bool is_bound = binds(depth, leaf.index());
      text_ += is_bound ? bound_name(raw(depth) - raw(leaf.index()))
                        : fmt::format("#{}", raw(leaf.index() - depth));
    } else if (is_integer(leaf)) {
      text_ += fmt::format_int(integer_of(leaf)).c_str();
    } else if (leaf.is_box()) {
      text_ += is_box(leaf, BoxKind::Real) ? real_text(number_in<double>(leaf))
                                           : string_literal(bytes_of(leaf));
    } else if (leaf.is(AtomKind::Local)) {
      text_ += local_name(leaf);
    } else if (leaf.is(AtomKind::Stream)) {
      text_ += printer_.stream_namer_(leaf);
    } else {
      const std::string name =
          style_.variable ? style_.variable(leaf.target()) : printer_.label(leaf.target());
      if (style_.variable_extents != nullptr)
        style_.variable_extents->push_back({text_.size(), name.size()});
      text_ += name;
      other_names_.insert(name);
    }
  }

  const std::string& bound_name(std::size_t level) {
    while (bound_names_.size() <= level) {
      std::string name =
          style_.plainly
              ? fmt::format("c{}", raw(*style_.plainly) + bound_names_.size())
              : fmt::format("{}{}", style_.with_lambdas ? 'x' : 'W', ++last_bound_number_);
      if (style_.taken == nullptr || !style_.taken->contains(name))
        bound_names_.push_back(std::move(name));
    }
    return bound_names_[level];
  }

  std::string_view constant_name(Term constant) {
    const std::string_view name = printer_.image_.constant(constant.symbol()).name;
    if (constant.is_private()) return scoped_name(constant, name);
    public_constants_.insert(constant.symbol());
    return name;
  }

  std::string local_name(Term local) {
    const auto& names = printer_.image_.signature.local_names;
    const auto source = names.find(local.type());
    const std::string_view name = source == names.end() ? "c" : std::string_view(source->second);
    return style_.number_locals ? fmt::format("{}#{}", name, raw(local.universe()))
                                : scoped_name(local, name);
  }

  // Of a private or `pi` constant. If something else in the term has its name, it gets a number.
  const std::string& scoped_name(Term constant, std::string_view source) {
    std::string& name = scoped_names_[constant.bits()];
    for (std::size_t& count = name_counts_[source]; name.empty();) {
      name = ++count == 1 ? std::string(source) : fmt::format("{}#{}", source, count);
      if (other_names_.contains(name)) name.clear();
    }
    return name;
  }

  Printer& printer_;
  const Style& style_;
  WorkStack<Item> items_;
  std::pmr::string text_;
  std::vector<std::string> bound_names_;
  std::size_t last_bound_number_ = 0;
  std::unordered_map<std::uint64_t, std::string> scoped_names_;
  std::unordered_map<std::string_view, std::size_t> name_counts_;
  std::unordered_set<Symbol> public_constants_;
  // Those of variables, and in the second pass of all else that is not scoped.
  std::unordered_set<std::string> other_names_;
};

std::string Printer::print(Term term, const Style& style) {
  return Writer(*this, style).write(term);
}

std::string Printer::mention(Term term) {
  const std::int64_t labels_before = labels_;
  last_mention_ = {term, quote(term, {}), labels_before};
  return last_mention_->text;
}

std::string Printer::with_names(std::string message, const Names& names) {
  const std::size_t at = last_mention_ ? message.find(last_mention_->text) : std::string::npos;
  if (at == std::string::npos) return message;
  return message.replace(at, last_mention_->text.size(), quote(last_mention_->term, names));
}

std::string Printer::quote(Term term, const Names& names) {
  constexpr std::size_t kLongest = 120;
  const auto name = [&](Term* variable) {
    for (const auto& [named, text] : names) {
      if (deref(named) == Term::pointer(variable)) return std::string(text);
    }
    return name_or_label(variable);
  };
  std::string text = print(term, {.variable = name, .most_bytes = kLongest});
  if (text.size() > 2 * kLongest) text.replace(kLongest, std::string::npos, 3, '.');
  return "'" + front::printable(text) + "'";
}

std::string Printer::name_or_label(Term* variable) {
  const std::string known = variable_namer_ ? variable_namer_(variable) : "";
  return known.empty() ? label(variable) : known;
}

std::int64_t Printer::label_number(Term* variable) {
  Term& number = make_watched(store_.heap, variable)[kLabel];
  if (number.is_nothing()) store_.heap.assign(&number, Term::small(++labels_));
  return number.small_value();
}

}  // namespace lamprey
