#include "runtime/compiler/registers.hpp"

#include <algorithm>
#include <utility>

namespace lamprey {
namespace {

enum class Register : std::uint32_t {};
enum class Slot : std::uint32_t {};

void for_each_value(const Operation& operation, Role role, const auto& visit) {
  for_each_operand(operation, role,
                   [&](const Operation::Operand& value) { visit(std::get<ValueId>(value)); });
}

void for_each_value_read(const Chunk& chunk, const auto& visit) {
  for (const Operation& operation : chunk.operations) for_each_value(operation, Role::In, visit);
  for (const Operand& argument : chunk.arguments) {
    if (argument.value) visit(*argument.value);
  }
}

bool returns_here(const Chunk& chunk) {
  return chunk.call.op == Op::call || chunk.call.op == Op::call_goal;
}

bool takes_field(const Operation& operation) {
  return shape_of(operation.op).roles[2] == Role::Field;
}

// Emits moves that give each register X(i) what `sources[i]` holds now, all as if at once. Returns
// whether it needed the register after them as a spare.
bool move_in_parallel(std::vector<std::optional<Register>> sources,
                      std::vector<Instruction>& code) {
  const auto count = static_cast<std::uint32_t>(sources.size());
  // How many moves have yet to read each register.
  std::vector<std::uint32_t> readers(count);
  for (const std::optional<Register> source : sources) {
    if (source && raw(*source) < count) ++readers[raw(*source)];
  }
  // A register that no move reads can be written, which may free the one that it was read from.
  for (std::uint32_t first = 0; first < count; ++first) {
    for (std::uint32_t to = first; to < count && sources[to] && readers[to] == 0;) {
      const std::uint32_t from = raw(*std::exchange(sources[to], std::nullopt));
      code.push_back({.op = Op::move, .a = to, .b = from});
      if (from < count) --readers[from];
      to = from;
    }
  }
  // Only cycles are left.
  const std::uint32_t spare = count;
  bool needs_spare = false;
  for (std::uint32_t first = 0; first < count; ++first) {
    if (!sources[first]) continue;
    needs_spare = true;
    code.push_back({.op = Op::move, .a = spare, .b = first});
    for (std::uint32_t to = first; sources[to];) {
      const std::uint32_t from = raw(*std::exchange(sources[to], std::nullopt));
      code.push_back({.op = Op::move, .a = to, .b = from == first ? spare : from});
      to = from;
    }
  }
  return needs_spare;
}

class Allocator {
 public:
  Allocator(const ValueCode& source, Routine& routine)
      : source_(source),
        routine_(routine),
        homes_(source.values),
        has_frame_(std::ranges::any_of(source.chunks, returns_here)) {}

  std::uint32_t run() {
    give_slots();
    for (const Chunk& chunk : source_.chunks) translate(chunk);
    return register_count_;
  }

 private:
  // Where a value is, and where it is wanted.
  struct Home {
    const Chunk* made_in = nullptr;
    std::optional<Slot> slot;
    bool is_stored = false;
    // In the chunk that is being translated:
    std::optional<Register> held_in;
    std::optional<Register> passed_in;
    std::uint32_t reads_left = 0;
  };

  Home& home(ValueId value) { return homes_[raw(value)]; }
  std::uint32_t here() const { return static_cast<std::uint32_t>(routine_.code.size()); }
  void emit(const Instruction& instruction) { routine_.code.push_back(instruction); }

  void note_name(ValueId value, std::uint32_t held_in) {
    if (const std::string_view name = source_.names[raw(value)]; !name.empty())
      routine_.names.push_back({here(), held_in, name});
  }

  void give_slots() {
    for (std::uint32_t i = 0; i < source_.inputs; ++i)
      home(Assembler::input(i)).made_in = source_.chunks.data();
    for (const Chunk& chunk : source_.chunks) {
      for (const Operation& operation : chunk.operations)
        for_each_value(operation, Role::Out, [&](ValueId value) { home(value).made_in = &chunk; });
      for_each_value_read(chunk, [&](ValueId value) {
        if (home(value).made_in == &chunk || home(value).slot) return;
        home(value).slot = static_cast<Slot>(routine_.slots.size());
        routine_.slots.emplace_back();
      });
    }
  }

  void translate(const Chunk& chunk) {
    begin_chunk(chunk);
    for (auto next = chunk.operations.begin(); next != chunk.operations.end();) {
      const auto first =
          std::exchange(next, std::find_if_not(next + 1, chunk.operations.end(), takes_field));
      if (first->op == Op::allocate) {
        push_frame();
      } else {
        translate_together({first, next});
      }
    }
    pass_arguments(chunk.arguments);
    if (has_frame_ && !returns_here(chunk)) {
      routine_.frame.until = here();
      if (chunk.call.op != Op::fail) emit({Op::deallocate});
    }
    for (std::uint32_t i = 0; chunk.may_refuse && i < chunk.arguments.size(); ++i) {
      if (const std::optional<ValueId> value = chunk.arguments[i].value) note_name(*value, i);
    }
    emit(chunk.call);
    register_count_ = std::max(register_count_, static_cast<std::uint32_t>(occupants_.size()));
    for_each_value_read(chunk, [&](ValueId value) {
      home(value).held_in = home(value).passed_in = std::nullopt;
      home(value).reads_left = 0;
    });
  }

  void begin_chunk(const Chunk& chunk) {
    for_each_value_read(chunk, [&](ValueId value) { ++home(value).reads_left; });
    for (std::uint32_t i = 0; i < chunk.arguments.size(); ++i) {
      if (const std::optional<ValueId> value = chunk.arguments[i].value)
        home(*value).passed_in = Register{i};
    }
    const std::uint32_t inputs = &chunk == source_.chunks.data() ? source_.inputs : 0;
    first_temporary_ = Register{std::max(inputs, chunk.call.c)};
    occupants_.assign(raw(first_temporary_), std::nullopt);
    free_temporaries_.clear();
    for (std::uint32_t i = 0; i < inputs; ++i) {
      occupy(Register{i}, Assembler::input(i));
      release_if_spent(Assembler::input(i));
    }
  }

  // No load or store comes between the operations on one structure, so that they can be fused.
  void translate_together(std::span<const Operation> operations) {
    for (const Operation& operation : operations) {
      for_each_value(operation, Role::In, [&](ValueId value) {
        if (!home(value).held_in && home(value).is_stored) load(take_register(value), value);
      });
    }
    for (const Operation& operation : operations) translate(operation);
    if (!is_committed_) return;
    for (const Operation& operation : operations)
      for_each_value(operation, Role::Out, [&](ValueId value) { store_if_it_has_a_slot(value); });
  }

  // The result may take the register of an operand that is read for the last time.
  void translate(const Operation& operation) {
    const auto number = [&](const Operation::Operand& operand) {
      const ValueId* value = std::get_if<ValueId>(&operand);
      return value != nullptr ? raw(home(*value).held_in.value_or(Register{}))
                              : std::get<std::uint32_t>(operand);
    };
    Instruction instruction{operation.op,        operation.origin,    operation.goal,
                            number(operation.a), number(operation.b), number(operation.c),
                            operation.term};
    for_each_value(operation, Role::In, [&](ValueId value) {
      if (operation.origin != 0 || operation.op == Op::assume_term) note_name(value, number(value));
      --home(value).reads_left;
      release_if_spent(value);
    });
    for_each_value(operation, Role::Out, [&](ValueId result) {
      instruction.a = raw(take_register(result));
      release_if_spent(result);
    });
    emit(instruction);
  }

  void push_frame() {
    if (has_frame_) {
      routine_.frame.after = here();
      emit({.op = Op::allocate, .c = static_cast<std::uint32_t>(routine_.slots.size())});
    }
    is_committed_ = true;
    for (const std::optional<ValueId> occupant : occupants_) {
      if (occupant) store_if_it_has_a_slot(*occupant);
    }
  }

  void store_if_it_has_a_slot(ValueId value) {
    if (Home& place = home(value); place.slot) {
      routine_.slots[raw(*place.slot)].after = here();
      emit({.op = Op::store, .a = raw(*place.slot), .b = raw(*place.held_in)});
      place.is_stored = true;
    }
    release_if_spent(value);
  }

  void load(Register into, ValueId value) {
    const Slot slot = *home(value).slot;
    routine_.slots[raw(slot)].until = here();
    emit({.op = Op::load, .a = raw(into), .b = raw(slot)});
  }

  Register occupy(Register chosen, ValueId value) {
    occupants_[raw(chosen)] = value;
    home(value).held_in = chosen;
    return chosen;
  }

  Register take_register(ValueId value) {
    if (const std::optional<Register> wanted = home(value).passed_in;
        wanted && !occupants_[raw(*wanted)])
      return occupy(*wanted, value);
    if (free_temporaries_.empty()) {
      occupants_.emplace_back();
      return occupy(static_cast<Register>(occupants_.size() - 1), value);
    }
    const Register temporary = free_temporaries_.back();
    free_temporaries_.pop_back();
    return occupy(temporary, value);
  }

  void release_if_spent(ValueId value) {
    Home& place = home(value);
    const bool is_kept_input =
        source_.keeps_inputs && !is_committed_ && raw(value) < source_.inputs;
    const bool awaits_store = place.slot && !place.is_stored;
    if (!place.held_in || place.reads_left > 0 || is_kept_input || awaits_store) return;
    const Register freed = *std::exchange(place.held_in, std::nullopt);
    occupants_[raw(freed)].reset();
    if (freed >= first_temporary_) free_temporaries_.push_back(freed);
  }

  // From registers first, since loads and constants would overwrite those.
  void pass_arguments(std::span<const Operand> arguments) {
    const auto count = static_cast<std::uint32_t>(arguments.size());
    std::vector<std::optional<Register>> sources(count);
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::optional<ValueId> value = arguments[i].value;
      if (value && home(*value).held_in != Register{i}) sources[i] = home(*value).held_in;
    }
    if (move_in_parallel(std::move(sources), routine_.code))
      register_count_ = std::max(register_count_, count + 1);
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::optional<ValueId> value = arguments[i].value;
      if (value && !home(*value).held_in) load(Register{i}, *value);
    }
    for (std::uint32_t i = 0; i < count; ++i) {
      if (!arguments[i].value) emit({.op = Op::put_constant, .a = i, .term = arguments[i].term});
    }
  }

  const ValueCode& source_;
  Routine& routine_;
  std::vector<Home> homes_;
  bool has_frame_;
  // The place of the frame is passed.
  bool is_committed_ = false;
  // The value in each register.
  std::vector<std::optional<ValueId>> occupants_;
  // The registers from here on are neither inputs nor arguments.
  Register first_temporary_{};
  std::vector<Register> free_temporaries_;
  std::uint32_t register_count_ = 0;
};

}  // namespace

std::uint32_t allocate_registers(const ValueCode& source, Routine& routine) {
  return Allocator(source, routine).run();
}

}  // namespace lamprey
