// Remembers which declarations each module sees and which it exports, so that the message about a
// name that is out of reach can say which file hides it.
#pragma once

#include "parser/modules/declarations.hpp"
#include "parser/modules/files.hpp"

namespace lamprey::front {

class HiddenNames {
 public:
  // `seen` are the files whose declarations hold in the module. They may come in a later call.
  void note(const Module& module, std::span<const Contribution> seen = {});
  // Nothing unless a module, other than the one that the name stands in, has it and keeps it in.
  std::optional<Refusal> explain(const Place& name, NameSort sort) const;

 private:
  struct Boundary {
    const Unit* text;
    // The text itself if the module has no signature.
    const Unit* signature;
    std::vector<const Unit*> exported{};
    std::vector<const Unit*> taken_in{};
  };

  // In the order of loading, so that a message does not depend on addresses.
  std::vector<Boundary> modules_;
  std::unordered_map<const Unit*, std::size_t> positions_;
};

}  // namespace lamprey::front
