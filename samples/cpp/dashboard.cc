// A live task dashboard: shows the next open tasks, and again whenever a saved note changes them.
// Typing a task's number ticks it in its note.
//   dashboard VAULT
#include <vaultq/edit.h>
#include <vaultq/vault.h>

#include <cstdlib>
#include <iostream>
#include <mutex>
#include <string>

namespace {

int Report(const vaultq::Diagnostic& problem) {
  std::cerr << vaultq::Format(problem) << '\n';
  return 1;
}

class Board {
 public:
  // Called on the library's thread.
  void Show(const vaultq::Result<vaultq::Value>& tasks) {
    if (!tasks) {
      Report(tasks.error());
      return;
    }
    const std::lock_guard lock(mutex_);
    tasks_ = tasks->list();
    std::cout << "Next tasks (a number ticks one, u takes that back, Enter quits)\n";
    int number = 0;
    for (const vaultq::Value& task : tasks_) {
      std::cout << "  " << ++number << ". " << ToText(task["deadline"]) << "  "
                << ToText(task["name"]) << " (" << ToText(task["page"]) << ")\n";
    }
    std::cout << std::endl;
  }

  // Null if there is none.
  vaultq::Value Task(std::size_t number) {
    const std::lock_guard lock(mutex_);
    return number >= 1 && number <= tasks_.size() ? tasks_[number - 1] : vaultq::Value();
  }

 private:
  std::mutex mutex_;
  vaultq::List tasks_;
};

// `same_task` gives no row if the note has changed since the task was shown, which is an error.
vaultq::WriteReport Tick(const vaultq::Editor& editor, const vaultq::Query& same_task,
                         const vaultq::Value& task) {
  return editor.ApplyInTurn([&] {
    return editor.Plan(same_task, {{.kind = vaultq::Change::Kind::kDone}},
                       {.variables = {{"task", task}}}, /*expected=*/1);
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: dashboard VAULT\n";
    return 2;
  }
  const auto vault = vaultq::Vault::Open(argv[1]);
  if (!vault) return Report(vault.error());
  const auto query = vault->Prepare(
      "task where not done and deadline order by deadline limit @most "
      "select name, page, line, deadline");
  if (!query) return Report(query.error());
  const auto same_task =
      vault->Prepare("task where page = @task.page and line = @task.line and name = @task.name");
  if (!same_task) return Report(same_task.error());

  Board board;
  const auto watcher = vault->Watch({.on_problem = Report});
  if (!watcher) return Report(watcher.error());
  const auto subscription = vault->Subscribe(*query, {.variables = {{"most", 10}}},
                                             [&](const auto& tasks) { board.Show(tasks); });
  if (!subscription) return Report(subscription.error());
  subscription->Wait();

  const vaultq::Editor editor(*vault);
  for (std::string line; std::getline(std::cin, line) && !line.empty();) {
    const vaultq::Value task = board.Task(std::strtoul(line.c_str(), nullptr, 10));
    if (task.is_null() && line != "u") continue;
    const vaultq::WriteReport report = line == "u" ? editor.Undo() : Tick(editor, *same_task, task);
    for (const vaultq::Diagnostic& error : report.errors) Report(error);
  }
}
