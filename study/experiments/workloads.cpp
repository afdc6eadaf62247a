#include "study/experiments/workloads.hpp"

namespace lamprey::study {

std::span<const Workload> workloads() {
  static constexpr std::array<Workload, 6> kWorkloads = {{
      {"compiler",
       "Compiles an imperative language with objects, and runs the code.",
       10,
       {{{"implicit", 2'640'909, 19'703'580},
         {"explicit", 635'851, 6'372'836},
         {"combined", 134'316, 1'764'172}}}},
      {"typeinf",
       "Infers principal type schemes for ML with let.",
       125,
       {{{"implicit", 7'142'880, 61'045'064},
         {"explicit", 7'691'000, 80'893'824},
         {"combined", 1'722'696, 22'012'896}}}},
      {"hilbert",
       "Solves Diophantine equations by higher-order unification.",
       10,
       {{{"implicit", 170'123, 1'387'192},
         {"explicit", 18'894, 196'596},
         {"combined", 5'642, 75'020}}}},
      {"funtrans",
       "Transforms functional programs by higher-order matching.",
       2,
       {{{"implicit", 28'027, 319'740},
         {"explicit", 62'277, 620'632},
         {"combined", 24'404, 313'744}}}},
      {"ski",
       "Head-normalises compositions of S, K and I.",
       500,
       {{{"implicit", 98'319, 1'164'656},
         {"explicit", 180'777, 1'800'160},
         {"combined", 76'779, 939'104}}}},
      {"church",
       "Adds and multiplies Church numerals.",
       20'000,
       {{{"implicit", 44'797, 610'528},
         {"explicit", 137'936, 1'342'076},
         {"combined", 37'162, 531'892}}}},
  }};
  return kWorkloads;
}

std::vector<std::string> workload_names() {
  std::vector<std::string> names;
  for (const Workload& workload : workloads()) names.emplace_back(workload.name);
  return names;
}

std::vector<TermSize> term_sizes() {
  return {{31, {{"implicit", 2'683}, {"combined", 625}}},
          {49, {{"implicit", 7'670}, {"combined", 1'278}}},
          {103, {{"implicit", 30'056}, {"combined", 3'222}}},
          {202, {{"implicit", 101'204}, {"combined", 6'786}}},
          {500, {}},
          {1000, {}},
          {2000, {}}};
}

}  // namespace lamprey::study
