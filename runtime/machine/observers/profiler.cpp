#include "runtime/machine/observers/profiler.hpp"

#include <algorithm>
#include <set>

#include "parser/text/diagnostics.hpp"

namespace lamprey {
namespace {

void merge_into(Site& site, const Site& twin) {
  site.calls += twin.calls;
  site.reducer_cells += twin.reducer_cells;
  site.heap_cells += twin.heap_cells;
  site.kinds += twin.kinds;
  site.inferences += twin.inferences;
}

}  // namespace

Profiler::Profiler(const Image& image)
    : image_(image), heap_(image.heap), floor_(heap_.top()), rows_(image.program.constants.size()) {
  for (const CodeSpace* code : {&image.program_code, &image.query_code}) {
    for (const Routine& routine : code->routines) {
      Row* row = routine.predicate != nullptr ? &rows_[raw(routine.predicate->key.symbol())]
                 : code == &image.query_code  ? &query_row_
                                              : nullptr;
      accounts_.push_back({routine.place.source != nullptr ? &routine.place : nullptr, row});
    }
  }
  accounts_.push_back({nullptr, &query_row_, 1});
  site_ = query_ = &accounts_[image.program_code.routines.size()];
  // The query is itself the first inference.
  query_->inferences = 1;
}

ReducerFactory Profiler::watch(const ReducerFactory& strategy) {
  return [this, strategy](Workspace& workspace) {
    CensusTaker::Ledger& ledger = *this;
    return std::make_unique<CensusTaker>(workspace, image_.heap, strategy(workspace), ledger);
  };
}

void Profiler::start_term(const front::Place& place) { query_->place = &place; }

void Profiler::book(const CellKinds& kinds) {
  site_->kinds += kinds;
  row_->reducer_cells += kinds.total();
}

void Profiler::call_local(Term head) {
  row_ = &local_rows_[head.type()];
  ++row_->calls;
}

// A routine of a clause begins by naming its site. The machine's own routines have none.
void Profiler::resume_at(const Instruction* pc) {
  const std::vector<Instruction>& code = image_.routine_at(pc).code;
  const auto note = std::ranges::find(code, Op::note_clause, &Instruction::op);
  if (note != code.end()) switch_to(&accounts_[note->c / 2]);
}

void Profiler::return_to_query() {
  switch_to(query_);
  row_ = &query_row_;
}

Sample Profiler::sample() const {
  return {stride_ * (timeline_.size() + 1), heap_.cells_allocated(),
          static_cast<std::uint64_t>(heap_.top() - floor_)};
}

// The sample of an inference is taken when the next one begins.
void Profiler::take_sample() {
  timeline_.push_back(sample());
  if (timeline_.size() == Sample::kMost) {
    stride_ *= 2;
    std::erase_if(timeline_, [&](const Sample& kept) { return kept.inferences % stride_ != 0; });
  }
  calls_to_sample_ = stride_;
}

Site Profiler::site_of(const Account& account) const {
  constexpr std::size_t kLongestText = 200;
  const front::Place& place = *account.place;
  const front::Source::Line line = place.source->line_at(place.offset);
  std::string_view predicate = "(assumed)";
  if (&account == query_) {
    predicate = query_ == &accounts_.back() ? "(term)" : "(query)";
  } else if (account.row != nullptr && account.row != &query_row_) {
    predicate = image_.constant(static_cast<Symbol>(account.row - rows_.data())).name;
  }
  return {front::printable(place.describe()),
          std::string(predicate),
          account.calls,
          account.kinds.total(),
          account.heap_cells,
          account.kinds,
          account.inferences,
          place.source->name(),
          line.number,
          std::string(line.text.substr(place.offset - line.offset, kLongestText))};
}

std::vector<ProfileRow> Profiler::predicates() const {
  std::vector<ProfileRow> found;
  const auto add = [&](std::string_view name, const Row& row) {
    if (row.calls > 0) found.push_back({std::string(name), row.calls, row.reducer_cells});
  };
  add("(query)", query_row_);
  const auto& local_names = image_.signature.local_names;
  for (const auto& [type, row] : local_rows_)
    add(local_names.contains(type) ? std::string_view(local_names.at(type)) : "c", row);
  for (std::uint32_t i = 0; i < rows_.size(); ++i) add(image_.constant(Symbol{i}).name, rows_[i]);
  std::stable_sort(found.begin(), found.end(), [](const ProfileRow& a, const ProfileRow& b) {
    return std::tie(a.reducer_cells, a.calls) > std::tie(b.reducer_cells, b.calls);
  });
  return found;
}

void Profiler::report(Statistics& statistics) {
  switch_to(site_);
  statistics.profile = predicates();
  // A module that is taken in twice is compiled twice.
  std::map<std::pair<const front::Source*, std::uint32_t>, std::size_t> numbers;
  std::set<const front::Source*> sources;
  for (const Account& account : accounts_) {
    if (account.place == nullptr || (account.calls == 0 && &account != query_)) continue;
    const front::Source* source = account.place->source;
    const auto [entry, is_new] =
        numbers.try_emplace({source, account.place->offset}, numbers.size());
    if (is_new) {
      statistics.sites.push_back(site_of(account));
    } else {
      merge_into(statistics.sites[entry->second], site_of(account));
    }
    statistics.kinds += account.kinds;
    if (&account != &accounts_.back() && sources.insert(source).second)
      statistics.sources.push_back({source->name(), std::string(source->text())});
  }
  std::stable_sort(
      statistics.sites.begin(), statistics.sites.end(), [](const Site& a, const Site& b) {
        return std::tie(a.reducer_cells, a.heap_cells) > std::tie(b.reducer_cells, b.heap_cells);
      });
  statistics.timeline = timeline_;
  if (calls_to_sample_ == 1) statistics.timeline.push_back(sample());
}

}  // namespace lamprey
