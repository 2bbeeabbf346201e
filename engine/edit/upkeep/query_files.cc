#include "engine/edit/upkeep/query_files.h"

#include "engine/edit/upkeep/kept_queries.h"
#include "engine/edit/upkeep/live_queries.h"
#include "index/views/view_reader.h"

namespace vaultq::edit {
namespace {

constexpr std::string_view kKey = "holds";

std::vector<index::ViewRecord> Classify(const index::ViewInput& file) {
  index::ViewRecord record;
  const auto add_if = [&record](bool holds, QueryFile kind) {
    if (holds) record.entries.push_back({std::string(kKey), static_cast<double>(kind)});
  };
  add_if(MayKeepQueries(file.text), QueryFile::kKeeping);
  add_if(MayHoldQueries(file.text), QueryFile::kLive);
  add_if(!file.is_page && file.path.ends_with(".base"), QueryFile::kBase);
  if (record.entries.empty()) return {};
  return {std::move(record)};
}

}  // namespace

std::vector<index::Id> FindQueryFiles(engine::Session& session, QueryFile kind) {
  const index::View view{.name = "query-files", .stamp = 1, .read = Classify};
  const auto number = static_cast<double>(kind);
  const index::Lookup lookup{.key = std::string(kKey),
                             .bounds = index::Bounds::Numbers(number, number)};
  std::vector<index::Id> files;
  for (const index::StoredRecord& record : session.OpenView(view).Find(0, lookup))
    files.push_back(index::FileOf(record.id));
  return files;
}

}  // namespace vaultq::edit
