#include "runtime/builtins/printer.hpp"

#include <fmt/format.h>

#include "parser/text/diagnostics.hpp"
#include "unify/names.hpp"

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

std::string real_text(double value) { return fmt::format("{:f}", value); }

class Printer::Writer {
 public:
  Writer(Printer& printer, const Style& style)
      : printer_(printer), style_(style), items_(&heap().budget()), text_(&heap().budget()) {}

  std::string write(Term term) {
    items_.push({term, {}, Level{0}, Side::Whole, {}});
    while (!items_.empty()) {
      if (text_.size() > style_.most_bytes) return std::string(text_) + "...";
      heap().watchdog().tick();
      const Item item = items_.pop();
      text_ += item.prefix;
      if (!item.term.is_nothing()) write(item);
    }
    return std::string(text_);
  }

 private:
  enum class Side : std::uint8_t { Whole, Argument, Left, Right };

  // Some text, and then perhaps a term.
  struct Item {
    Term term;
    std::string_view prefix;
    Level depth;
    Side side;
    // Whose operand it is.
    Operator parent;
  };

  Heap& heap() const { return printer_.store_.heap; }
  void later(std::string_view text) { items_.push({Term::nothing(), text, {}, {}, {}}); }
  void bracket() {
    text_ += '(';
    later(")");
  }

  static bool needs_brackets(const Item& item, Operator op) {
    if (item.side == Side::Whole || item.side == Side::Argument) return item.side == Side::Argument;
    if (op.precedence != item.parent.precedence) return op.precedence < item.parent.precedence;
    return item.side == Side::Left ? !item.parent.leans_left() || op.leans_right()
                                   : !item.parent.leans_right() || op.leans_left();
  }

  void write(Item item) {
    auto [binders, body] = printer_.store_.normalize(item.term);
    // Whether unification left F or x\ F x can depend on the strategy; the text must not.
    if (const Term variable = expanded_variable({binders, body}); !variable.is_nothing()) {
      binders = Level{0};
      body = variable;
    }
    if (binders != Level{0}) {
      if (item.side != Side::Whole) bracket();
      for (std::uint32_t i = 0; i < raw(binders); ++i)
        (text_ += bound_name(raw(item.depth) + i)) += "\\ ";
      item.depth = item.depth + binders;
      item.side = Side::Whole;
    }
    Spine spine = spine_of(body);
    spine.fields = spine.fields.subspan(
        std::min(spine.size(), printer_.store_.signature.hidden_arguments(spine.head)));
    const Operator op = spine.head.is(AtomKind::Constant)
                            ? printer_.image_.constant(spine.head.symbol()).op
                            : Operator{};
    const std::size_t operands = op.is_infix() ? 2 : 1;
    const bool is_operation = op.fixity != front::Fixity::None && spine.size() >= operands;
    const std::size_t first_argument = is_operation ? operands : 0;
    if (spine.size() > first_argument) {
      if (item.side == Side::Argument) bracket();
      for (std::size_t i = spine.size(); i-- > first_argument;)
        items_.push({spine[i], " ", item.depth, Side::Argument, {}});
      item.side = Side::Argument;
    }
    if (is_operation) return write_operation(item, spine, op);
    if (op.fixity != front::Fixity::None) bracket();
    write_leaf(spine.head, item.depth);
  }

  void write_operation(const Item& item, const Spine& spine, Operator op) {
    const std::string_view name = printer_.image_.constant(spine.head.symbol()).name;
    if (needs_brackets(item, op)) bracket();
    if (!op.is_postfix())
      items_.push({spine[op.is_infix() ? 1 : 0], " ", item.depth, Side::Right, op});
    later(name);
    if (op.is_prefix()) return;
    later(" ");
    items_.push({spine[0], "", item.depth, Side::Left, op});
  }

  void write_leaf(Term leaf, Level depth) {
    if (leaf.is(AtomKind::Constant)) {
      text_ += printer_.image_.constant(leaf.symbol()).name;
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
      text_ += style_.variable ? style_.variable(leaf.target()) : printer_.label(leaf.target());
    }
  }

  const std::string& bound_name(std::size_t level) {
    while (bound_names_.size() <= level) {
      std::string name = fmt::format("W{}", ++last_bound_number_);
      if (style_.taken == nullptr || !style_.taken->contains(name))
        bound_names_.push_back(std::move(name));
    }
    return bound_names_[level];
  }

  // Of several constants with one source name, all but the first get a number.
  const std::string& local_name(Term local) {
    std::string& name = local_names_[local.bits()];
    if (!name.empty()) return name;
    const auto source = printer_.image_.signature.local_names.find(local.type());
    name = source == printer_.image_.signature.local_names.end() ? "c" : source->second;
    const std::size_t number = style_.number_locals ? raw(local.universe()) : ++local_counts_[name];
    if (style_.number_locals || number > 1) name += fmt::format("#{}", number);
    return name;
  }

  Printer& printer_;
  const Style& style_;
  WorkStack<Item> items_;
  std::pmr::string text_;
  std::vector<std::string> bound_names_;
  std::size_t last_bound_number_ = 0;
  std::unordered_map<std::uint64_t, std::string> local_names_;
  std::unordered_map<std::string, std::size_t> local_counts_;
};

std::string Printer::print(Term term, const Style& style) {
  return Writer(*this, style).write(term);
}

std::string Printer::mention(Term term) {
  constexpr std::size_t kLongest = 120;
  const auto name = [this](Term* variable) {
    const std::string known = variable_namer_ ? variable_namer_(variable) : "";
    return known.empty() ? label(variable) : known;
  };
  std::string text = print(term, {.variable = name, .most_bytes = kLongest});
  if (text.size() > 2 * kLongest) text.replace(kLongest, std::string::npos, 3, '.');
  return "'" + front::printable(text) + "'";
}

std::string Printer::label(Term* variable) {
  Term& number = make_watched(store_.heap, variable)[2];
  if (number.is_nothing()) store_.heap.assign(&number, Term::small(++labels_));
  return fmt::format("_{}", number.small_value());
}

}  // namespace lamprey
