#include "runtime/compiler/registers.hpp"

#include <algorithm>
#include <utility>

namespace lamprey {
namespace {

constexpr std::uint32_t kNone = UINT32_MAX;

// It continues the structure that an earlier instruction opened.
bool takes_field(Op op) {
  return (op >= Op::unify_variable && op <= Op::unify_constant) ||
         (op >= Op::set_variable && op <= Op::set_constant);
}

bool returns(Op op) { return op == Op::call || op == Op::call_goal; }

class Allocator {
 public:
  Allocator(const ValueCode& source, Routine& routine)
      : source_(source), code_(source.code), routine_(routine), values_(source.values) {}

  std::uint32_t run() {
    std::vector<Chunk> chunks;
    for (std::uint32_t first = 0, i = 0; i < code_.size(); ++i) {
      if (code_[i].op == Op::allocate) commit_ = i;
      if (!code_[i].ends_chunk()) continue;
      chunks.push_back({first, i - code_[i].c, i});
      has_frame_ = has_frame_ || returns(code_[i].op);
      first = i + 1;
    }
    for (const Chunk& chunk : chunks) find_slots(chunk);
    routine_.code.reserve(code_.size() + 2 * routine_.slots.size());
    for (const Chunk& chunk : chunks) translate(chunk);
    return registers_;
  }

 private:
  struct Chunk {
    std::uint32_t first;
    // The instructions from here up to `last` are the arguments of that one.
    std::uint32_t arguments;
    std::uint32_t last;
  };
  struct Value {
    std::uint32_t defined = 0;
    std::uint32_t slot = kNone;
    // Within the present chunk:
    std::uint32_t reg = kNone;
    std::uint32_t wanted = kNone;
    std::uint32_t last_use = 0;
  };

  std::uint32_t here() const { return static_cast<std::uint32_t>(routine_.code.size()); }

  void find_slots(const Chunk& chunk) {
    for (std::uint32_t i = chunk.first; i < chunk.last; ++i) {
      Instruction::for_each(code_[i], Role::In, [&](std::uint32_t used) {
        Value& value = values_[used];
        if (value.defined >= chunk.first || value.slot != kNone) return;
        value.slot = static_cast<std::uint32_t>(routine_.slots.size());
        routine_.slots.emplace_back();
      });
      if (i < chunk.arguments) {
        Instruction::for_each(code_[i], Role::Out,
                              [&](std::uint32_t made) { values_[made].defined = i; });
      }
    }
  }

  void translate(const Chunk& chunk) {
    for (std::uint32_t i = chunk.first; i < chunk.last; ++i) {
      Instruction::for_each(code_[i], Role::In, [&](std::uint32_t used) {
        values_[used].last_use = i;
        values_[used].wanted = i >= chunk.arguments ? code_[i].a : kNone;
      });
    }
    const std::uint32_t inputs = chunk.first == 0 ? source_.inputs : 0;
    first_temporary_ = std::max(inputs, code_[chunk.last].c);
    holders_.assign(first_temporary_, kNone);
    free_.clear();
    for (std::uint32_t i = 0; i < inputs; ++i) {
      holders_[i] = values_[i].reg = i;
      if (values_[i].last_use == 0 && !uses(code_[0], i)) release_after(i, 0);
    }
    for (std::uint32_t i = chunk.first; i < chunk.arguments;) i = translate_group(i);
    pass_arguments(chunk);
    const Instruction& last = code_[chunk.last];
    if (has_frame_ && !returns(last.op)) {
      routine_.frame.until = here();
      if (last.op != Op::fail) routine_.code.push_back({Op::deallocate});
    }
    routine_.code.push_back(last);
    registers_ = std::max(registers_, static_cast<std::uint32_t>(holders_.size()));
    for (const std::uint32_t held : holders_) {
      if (held != kNone) values_[held].reg = kNone;
    }
  }

  static bool uses(const Instruction& instruction, std::uint32_t value) {
    bool found = false;
    Instruction::for_each(instruction, Role::In,
                          [&](std::uint32_t used) { found |= used == value; });
    return found;
  }

  // The instructions for one structure stay together, so that they can be fused.
  std::uint32_t translate_group(std::uint32_t first) {
    if (first == commit_) {
      push_frame();
      return first + 1;
    }
    std::uint32_t end = first + 1;
    while (takes_field(code_[end].op)) ++end;
    for (std::uint32_t i = first; i < end; ++i) {
      Instruction::for_each(code_[i], Role::In, [&](std::uint32_t used) {
        const Value& value = values_[used];
        if (value.reg == kNone && value.defined < first) load(take_register(used), used);
      });
    }
    for (std::uint32_t i = first; i < end; ++i) translate_instruction(i);
    if (first < commit_) return end;
    for (std::uint32_t i = first; i < end; ++i) {
      Instruction::for_each(code_[i], Role::Out, [&](std::uint32_t made) { store(made, end - 1); });
    }
    return end;
  }

  void translate_instruction(std::uint32_t i) {
    Instruction out = code_[i];
    Instruction::for_each(out, Role::In, [&](std::uint32_t& used) { used = values_[used].reg; });
    Instruction::for_each(code_[i], Role::In, [&](std::uint32_t used) { release_after(used, i); });
    Instruction::for_each(out, Role::Out, [&](std::uint32_t& made) {
      const std::uint32_t value = std::exchange(made, take_register(made));
      release_after(value, i);
    });
    routine_.code.push_back(out);
  }

  void push_frame() {
    if (has_frame_) {
      routine_.frame.after = here();
      routine_.code.push_back(
          {.op = Op::allocate, .c = static_cast<std::uint32_t>(routine_.slots.size())});
    }
    committed_ = true;
    for (const std::uint32_t held : std::vector(holders_)) {
      if (held != kNone) store(held, commit_);
    }
  }

  bool is_stored(const Value& value) const { return routine_.slots[value.slot].after != 0; }

  void store(std::uint32_t id, std::uint32_t now) {
    const Value& value = values_[id];
    if (value.slot != kNone) {
      routine_.slots[value.slot].after = here();
      routine_.code.push_back({.op = Op::store, .a = value.slot, .b = value.reg});
    }
    release_after(id, now);
  }

  void load(std::uint32_t reg, std::uint32_t id) {
    routine_.slots[values_[id].slot].until = here();
    routine_.code.push_back({.op = Op::load, .a = reg, .b = values_[id].slot});
  }

  std::uint32_t take_register(std::uint32_t id) {
    Value& value = values_[id];
    if (value.wanted < first_temporary_ && holders_[value.wanted] == kNone) {
      value.reg = value.wanted;
    } else if (free_.empty()) {
      value.reg = static_cast<std::uint32_t>(holders_.size());
      holders_.push_back(kNone);
    } else {
      value.reg = free_.back();
      free_.pop_back();
    }
    holders_[value.reg] = id;
    return value.reg;
  }

  void release_after(std::uint32_t id, std::uint32_t now) {
    Value& value = values_[id];
    const bool is_kept = !committed_ && source_.keep_inputs && id < source_.inputs;
    if (value.reg == kNone || value.last_use > now || is_kept) return;
    if (value.slot != kNone && !is_stored(value)) return;
    holders_[value.reg] = kNone;
    if (value.reg >= first_temporary_) free_.push_back(value.reg);
    value.reg = kNone;
  }

  // Registers move first, all as if at once; then come slots and constants.
  void pass_arguments(const Chunk& chunk) {
    const std::span<const Instruction> arguments =
        code_.subspan(chunk.arguments, chunk.last - chunk.arguments);
    std::vector<std::uint32_t> sources(arguments.size(), kNone);
    for (const Instruction& argument : arguments) {
      if (argument.op == Op::move && values_[argument.b].reg != argument.a)
        sources[argument.a] = values_[argument.b].reg;
    }
    move_in_parallel(sources);
    for (const Instruction& argument : arguments) {
      if (argument.op == Op::move && values_[argument.b].reg == kNone) load(argument.a, argument.b);
    }
    std::copy_if(arguments.begin(), arguments.end(), std::back_inserter(routine_.code),
                 [](const Instruction& argument) { return argument.op == Op::put_constant; });
  }

  void move_in_parallel(std::vector<std::uint32_t>& sources) {
    const auto count = static_cast<std::uint32_t>(sources.size());
    std::vector<std::uint32_t> readers(count);
    for (const std::uint32_t source : sources) {
      if (source < count) ++readers[source];
    }
    const auto move = [&](std::uint32_t to, std::uint32_t from) {
      routine_.code.push_back({.op = Op::move, .a = to, .b = from});
    };
    for (std::uint32_t start = 0; start < count; ++start) {
      for (std::uint32_t to = start; to < count && sources[to] != kNone && readers[to] == 0;) {
        move(to, sources[to]);
        to = std::exchange(sources[to], kNone);
        if (to < count) --readers[to];
      }
    }
    // Only cycles are left. X(count) is free by now.
    for (std::uint32_t start = 0; start < count; ++start) {
      if (sources[start] == kNone) continue;
      registers_ = std::max(registers_, count + 1);
      move(count, start);
      for (std::uint32_t to = start; sources[to] != kNone; to = std::exchange(sources[to], kNone)) {
        move(to, sources[to] == start ? count : sources[to]);
      }
    }
  }

  const ValueCode& source_;
  std::span<const Instruction> code_;
  Routine& routine_;
  std::vector<Value> values_;
  // The value in each register.
  std::vector<std::uint32_t> holders_;
  // Registers from here on pass no argument.
  std::uint32_t first_temporary_ = 0;
  std::vector<std::uint32_t> free_;
  std::uint32_t registers_ = 0;
  std::uint32_t commit_ = kNone;
  bool committed_ = false;
  bool has_frame_ = false;
};

}  // namespace

std::uint32_t allocate_registers(const ValueCode& source, Routine& routine) {
  return Allocator(source, routine).run();
}

}  // namespace lamprey
