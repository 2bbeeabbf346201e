// Dates compare as text, which goes wrong with a time of day and with any other spelling.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "engine/dialects/vaultq/advice/date_text.h"
#include "engine/dialects/vaultq/advice/rules.h"
#include "engine/language/calendar/dates.h"
#include "engine/language/calendar/iso.h"
#include "index/query/bounds.h"
#include "index/query/probes.h"

namespace vaultq::engine::advice {
namespace {

using enum syntax::BinaryOp;

// Of an attribute's texts, how many are looked at where no range of them is the right one.
constexpr int kMostTexts = 1000;

DateShape ShapeOfValue(const Value& value) {
  return value.is_text() ? ShapeOf(value.text()) : DateShape::kNone;
}

// One side of a comparison, which is a field, against the other.
class Side {
 public:
  Side(const Expr& comparison, bool is_left, Field field, Review& review)
      : comparison_(comparison),
        own_(comparison.operands[is_left ? 0 : 1]),
        other_(comparison.operands[is_left ? 1 : 0]),
        field_(std::move(field)),
        review_(review) {}

  void Check() {
    if (const std::optional<Value> value = review_.Constant(other_)) {
      if (value->is_text()) CheckAgainst(value->text());
    } else if (const std::optional<Field> field = review_.FieldOf(other_)) {
      if (!field->is_of_page && !field_.is_of_page) CheckAgainst(*field);
    }
  }

 private:
  void CheckAgainst(const std::string& text) {
    const DateShape shape = ShapeOf(text);
    if (shape == DateShape::kOther) return CheckSpellingOfConstant(text);
    if (!IsDate(shape)) return;
    CheckSpellings();
    const bool is_timed = shape == DateShape::kDay;  // The field, if there is to be a surprise.
    if (!TimeMatters(is_timed ? own_ : other_)) return;
    const std::string day = text.substr(0, kDaySize);
    const auto shows = [&](const Object& object) {
      const Value value = field_.Of(object);
      return ShapeOfValue(value) == (is_timed ? DateShape::kTimed : DateShape::kDay) &&
             value.text().starts_with(day);
    };
    Witness witness = NewWitness();
    VisitTexts(is_timed ? day + " " : day, day + (is_timed ? "U" : " "),
               [&](index::Kind kind, std::string_view, index::Id id) {
                 return witness.Offer(kind, id, shows);
               });
    if (is_timed) OfferFilesOf(day, witness, shows);
    WarnOfTime(witness, is_timed ? own_ : other_);
  }

  void CheckAgainst(const Field& other) {
    const auto has_date = [&other](const Object& object) {
      return IsDate(ShapeOfValue(other.Of(object)));
    };
    CheckSpellings(has_date);
    if (!TimeMatters(own_)) return;
    const auto shows = [&](const Object& object) {
      const Value day = other.Of(object);
      return ShapeOfValue(day) == DateShape::kDay &&
             ToText(field_.Of(object)).starts_with(day.text());
    };
    Witness witness = NewWitness();
    int left = kMostTexts;
    VisitTexts("0", ":", [&](index::Kind kind, std::string_view text, index::Id id) {
      return --left > 0 && (ShapeOf(text) != DateShape::kTimed || witness.Offer(kind, id, shows));
    });
    WarnOfTime(witness, own_);
  }

  // Whether `timed`, being later than its own day, makes the comparison come out otherwise.
  bool TimeMatters(const Expr& timed) const {
    const syntax::BinaryOp op = comparison_.op;
    if (&timed == comparison_.operands.data()) return op != kLess && op != kGreaterEqual;
    return op != kGreater && op != kLessEqual;
  }

  // A file's times have no index. All are read only where the query has to read them all itself.
  void OfferFilesOf(const std::string& day_text, Witness& witness,
                    const std::function<bool(const Object&)>& shows) const {
    const std::optional<calendar::Day> day = calendar::ReadDay(day_text);
    if (!day || (!field_.Is("lastModified") && !field_.Is("created"))) return;
    const bool reads_all =
        index::TableNamed(review_.query()->from) != nullptr &&
        std::ranges::all_of(review_.conditions(), [this](const Expr* condition) {
          return std::ranges::count(condition->operands, field_.names[0], LastName) > 0;
        });
    const std::int64_t start = calendar::StartOfDay(*day).milliseconds;
    for (const index::Kind kind : field_.kinds) {
      if (kind != index::Kind::kPage && kind != index::Kind::kAttachment) continue;
      index::VisitFilesByTime(
          review_.reading().database, kind,
          field_.Is("created") ? index::FileTime::kCreated : index::FileTime::kModified, start,
          start + calendar::kDay + calendar::kHour,
          reads_all ? std::numeric_limits<std::int64_t>::max() : kMostTexts,
          [&](index::Id id) { return witness.Offer(kind, id, shows); });
    }
  }

  void WarnOfTime(const Witness& witness, const Expr& timed) const {
    if (!witness.object()) return;
    review_.Warn(
        timed.span,
        fmt::format("a time of day makes a value later than its plain date; {} has {} {}",
                    witness.place(), review_.TextOf(own_), ToText(field_.Of(*witness.object()))),
        fmt::format("to compare the days, write parseDate({})", review_.TextOf(timed)));
  }

  // One seek passes over all the proper dates of a year.
  void CheckSpellings(const std::function<bool(const Object&)>& shows = {}) const {
    constexpr int kMostSeeks = 200;
    Witness witness = NewWitness();
    index::Database& database = review_.reading().database;
    for (const FieldKey& key : review_.KeysOf(field_)) {
      std::string from;
      for (int seeks = 0; key.has_texts && seeks < kMostSeeks && !witness.object(); ++seeks) {
        const std::optional<index::TextEntry> entry = index::SeekText(database, key.id, from);
        if (!entry) break;
        const DateShape shape = ShapeOf(entry->text);
        from = IsDate(shape) && entry->text[5] < '2' ? entry->text.substr(0, 5) + "2"
                                                     : entry->text + '\1';
        if (shape != DateShape::kOther) continue;
        index::VisitTexts(database, key.id, entry->text, from, [&](std::string_view, index::Id id) {
          return witness.Offer(key.kind, id, shows);
        });
      }
    }
    if (!witness.object()) return;
    const std::string text = ToText(field_.Of(*witness.object()));
    review_.Warn(own_.span,
                 fmt::format("{} has {} {}, which does not compare as a date", witness.place(),
                             review_.TextOf(own_), Quoted(text)),
                 text.starts_with("[[") && ShapeOf(text.substr(2, kDaySize)) == DateShape::kDay
                     ? fmt::format("write parseDate({})", review_.TextOf(own_))
                     : fmt::format("write it as YYYY-MM-DD in {}", witness.place()));
  }

  void CheckSpellingOfConstant(const std::string& text) const {
    const bool looks_for_it = comparison_.op == kEqual;
    Witness witness = NewWitness();
    bool exists = false;
    VisitTexts(text, text + '\1', [&exists](auto...) { return !(exists = true); });
    if (exists && looks_for_it) return;
    int left = kMostTexts;
    VisitTexts("1900-", ":", [&](index::Kind kind, std::string_view date, index::Id id) {
      return --left > 0 && (!IsDate(ShapeOf(date)) || witness.Offer(kind, id));
    });
    const bool is_file_time =
        (field_.Is("lastModified") || field_.Is("created")) && review_.IsBuiltIn(field_);
    if (!witness.object() && !is_file_time) return;
    review_.Warn(other_.span, fmt::format("{} does not compare as a date", Quoted(text)),
                 is_file_time
                     ? "write it as YYYY-MM-DD"
                     : fmt::format("write it as YYYY-MM-DD, like {} in {}",
                                   Quoted(ToText(field_.Of(*witness.object()))), witness.place()));
  }

  // The other end of a range reads the field too, and is misled with it.
  Witness NewWitness() const {
    return {review_, field_,
            [this](const Expr& node) { return LastName(node) == field_.names.back(); }};
  }

  void VisitTexts(
      std::string_view least, std::string_view beyond,
      const std::function<bool(index::Kind, std::string_view, index::Id)>& visit) const {
    for (const FieldKey& key : review_.KeysOf(field_)) {
      if (!key.has_texts) continue;
      index::VisitTexts(
          review_.reading().database, key.id, least, beyond,
          [&](std::string_view text, index::Id id) { return visit(key.kind, text, id); });
    }
  }

  const Expr& comparison_;
  const Expr& own_;
  const Expr& other_;
  const Field field_;
  Review& review_;
};

}  // namespace

void CheckDateComparison(const Expr& node, Review& review) {
  if (node.kind != Expr::Kind::kBinary || (node.op != kEqual && node.op < kLess)) return;
  for (const bool is_left : {true, false}) {
    std::optional<Field> field = review.FieldOf(node.operands[is_left ? 0 : 1]);
    if (field) Side(node, is_left, *std::move(field), review).Check();
  }
}

}  // namespace vaultq::engine::advice
