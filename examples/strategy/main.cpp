// Does what `lamprey compare FILE -q GOAL --profile` does, with one more strategy.
#include <iostream>
#include <lamprey/engine.hpp>
#include <lamprey/reports.hpp>

#include "skeleton.hpp"

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: compare_skeleton FILE GOAL\n";
    return 2;
  }
  lamprey::Engine engine;
  engine.strategies().add("skeleton", lamprey::make_environment_machine<Skeleton>);
  engine.options().profile = true;
  engine.load_file(argv[1]);

  const lamprey::study::Comparison runs = lamprey::study::compare(engine, argv[2]);
  std::cout << write_up(runs, lamprey::study::Format::Text);
  // A strategy may change what a goal costs, but never its answers.
  return runs.disagreement.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
