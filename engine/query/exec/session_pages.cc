// How a session finds, reads and searches pages.
#include <fmt/core.h>

#include <algorithm>

#include "engine/query/exec/session.h"
#include "index/extract/extract.h"
#include "index/query/files.h"
#include "parser/text/unicode.h"

namespace vaultq::engine {

ObjectPtr Session::CurrentPage() {
  ++page_uses_;
  const std::string& name = state_.options.page;
  if (page_ || name.empty()) return page_;
  page_ = Resolve(ToNfc(name), "");
  if (!page_) page_ = Resolve(index::SplitReference(ToNfc(name)).page, "");
  if (!page_)
    throw Failure(Code::kNotFound, fmt::format("there is no page '{}' to be @page", name));
  return page_;
}

ObjectPtr Session::Resolve(std::string_view name, std::string_view from) {
  Reading& index = reading();
  if (!resolver_) resolver_.emplace(&index.database);
  const ObjectPtr file =
      index.objects.FindFile(resolver_->Resolve(name, index::LinkKey(name), from));
  return file && file->kind() == index::Kind::kPage ? file : nullptr;
}

ObjectPtr Session::FindPage(std::string_view reference) {
  const std::string text = ToNfc(reference);
  ObjectPtr current = CurrentPage();
  const std::string from = current ? current->record().name : "";
  // A page's name may hold the very signs that mark a place.
  if (ObjectPtr exact = reading().objects.FindPage(text)) return exact;
  const index::PageReference parts = index::SplitReference(text);
  if (parts.page.empty()) return parts.place.empty() ? nullptr : current;
  const bool may_be_whole = !parts.place.empty() && !parts.place.starts_with('#');
  const ObjectPtr whole = may_be_whole ? Resolve(text, from) : nullptr;
  return whole ? whole : Resolve(parts.page, from);
}

ObjectPtr Session::RequirePage(std::string_view reference) {
  if (ObjectPtr page = FindPage(reference)) return page;
  const std::string_view name = index::SplitReference(reference).page;
  const std::vector<std::string> names = index::PageNames(reading().database);
  const std::vector<std::string_view> candidates(names.begin(), names.end());
  const auto nearest = NearestName(name, candidates);
  throw Failure(Code::kNotFound,
                fmt::format("there is no page '{}'", name.empty() ? reference : name),
                nearest ? fmt::format("did you mean '{}'?", *nearest) : "");
}

std::string Session::ReadPage(std::string_view reference) {
  const ObjectPtr page = RequirePage(reference);
  const std::string& name = page->record().name;
  const std::string& text = reading().objects.ContentOf(page->record().id);
  const std::string_view place = index::SplitReference(reference).place;
  if (place.empty() || FoldCase(name).ends_with(FoldCase(reference))) return text;
  const std::optional<Span> span =
      place.starts_with('@') ? index::FindPlace(text, place, state_.index.options().limits)
                             : reading().objects.PlacesOf(page->record().id).Find(place);
  if (!span) throw Failure(Code::kNotFound, fmt::format("the page '{}' has no '{}'", name, place));
  return std::string(span->In(text));
}

bool Session::PageExists(std::string_view exact_name) {
  return reading().objects.FindPage(ToNfc(exact_name)) != nullptr;
}

bool Session::Search(std::string_view phrase, std::string_view page) {
  constexpr std::size_t kMostSearches = 256;
  auto known = searches_.find(phrase);
  if (known == searches_.end()) {
    if (searches_.size() == kMostSearches) searches_.clear();
    known = searches_.emplace(phrase, reading().full_text().Pages(phrase)).first;
  }
  const ObjectPtr found = reading().objects.FindPage(page);
  return found && std::ranges::binary_search(known->second, found->record().id);
}

}  // namespace vaultq::engine
