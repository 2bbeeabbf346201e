// One change to the rows of one page: its edits, and what they are meant to do.
#pragma once

#include <string>

#include "engine/edit/change/check.h"
#include "engine/edit/change/first_line.h"
#include "engine/edit/change/values.h"
#include "engine/language/calendar/days.h"

namespace vaultq::edit {

// Each method leaves a holder alone that is as asked already, and throws for what it cannot take.
class Step {
 public:
  // `original` is the page before any step.
  Step(const Page& page, const Page& original, const Habits& habits)
      : page_(page), original_(original), habits_(habits) {}

  // Gives whether the task is still there afterwards.
  bool Complete(const Holder& task, engine::calendar::Day today);
  void Reopen(const Holder& task);
  void SetState(const Holder& task, const std::string& state);
  void Set(const Holder& holder, const std::string& key, const Given& given);
  void Unset(const Holder& holder, const std::string& key);
  void AddTag(const Holder& holder, const std::string& tag);
  void RemoveTag(const Holder& holder, const std::string& tag);

  Edits TakeEdits();  // In order.
  const Intents& intents() const { return intents_; }

 private:
  Intent& IntentFor(const Holder& holder);
  FirstLine FirstLineOf(const Holder& holder) const;
  Marks MarksOrFieldsOf(const Holder& holder, const std::string& key) const;
  void RequireWritable(const Holder& holder, const std::string& key, bool is_set) const;
  void SetOnPage(const Holder& page, const std::string& key, const Given& given);
  void SetOnItem(const Holder& item, std::string key, Given given);
  void SetInText(const Holder& holder, const Marks& marks, const TextEdit& last);
  void UnsetInText(const Holder& holder, const Marks& marks);

  const Page& page_;
  const Page& original_;
  const Habits& habits_;
  Edits edits_;
  Intents intents_;
};

}  // namespace vaultq::edit
