// A live task dashboard: shows the next open tasks, and again whenever a saved note changes them.
//   dashboard VAULT
#include <vaultq/vault.h>

#include <iostream>

namespace {

int Report(const vaultq::Diagnostic& problem) {
  std::cerr << vaultq::Format(problem) << '\n';
  return 1;
}

// Called on the library's thread.
void Show(const vaultq::Result<vaultq::Value>& tasks) {
  if (!tasks) {
    Report(tasks.error());
    return;
  }
  std::cout << "Next tasks (Enter quits)\n";
  for (const vaultq::Value& task : tasks->list()) {
    std::cout << "  " << ToText(task["deadline"]) << "  " << ToText(task["name"]) << " ("
              << ToText(task["page"]) << ")\n";
  }
  std::cout << std::endl;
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
      "task where not done and deadline order by deadline limit @most select name, page, deadline");
  if (!query) return Report(query.error());

  const auto watcher = vault->Watch({.on_problem = Report});
  if (!watcher) return Report(watcher.error());
  const auto subscription = vault->Subscribe(*query, {.variables = {{"most", 10}}}, Show);
  if (!subscription) return Report(subscription.error());
  subscription->Wait();
  std::cin.get();
}
