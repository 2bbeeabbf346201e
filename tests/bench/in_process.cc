// The part of the benchmark that runs inside one process: in_process VAULT INDEX PAGE_FILE.
// Prints median seconds as JSON.
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <semaphore>
#include <sstream>
#include <thread>

#include "vaultq/vault.h"

namespace {

using Clock = std::chrono::steady_clock;

double MedianSeconds(int rounds, const std::function<void(int round)>& work,
                     Clock::duration pause = {}) {
  std::vector<double> times;
  for (int round = 0; round < rounds; ++round) {
    std::this_thread::sleep_for(pause);
    const Clock::time_point start = Clock::now();
    work(round);
    times.push_back(std::chrono::duration<double>(Clock::now() - start).count());
  }
  std::ranges::sort(times);
  return times[times.size() / 2];
}

double LookUp(const vaultq::Vault& vault) {
  const vaultq::Query query = *vault.Prepare("task where owner = @owner and not done");
  return MedianSeconds(1000, [&query](int round) {
    const vaultq::Value rows =
        *query.Evaluate({.variables = {{"owner", "user" + std::to_string(round % 200)}}});
    if (rows.list().empty()) throw std::runtime_error("the look-up found nothing");
  });
}

double Edit(const vaultq::Vault& vault, const std::string& file) {
  std::ostringstream original;
  original << std::ifstream(file).rdbuf();
  std::counting_semaphore<> results(0);
  const auto await_result = [&results] {
    if (!results.try_acquire_for(std::chrono::seconds(30)))
      throw std::runtime_error("no result came");
  };
  const vaultq::Watcher watcher = *vault.Watch();
  const vaultq::Subscription subscription =
      *vault.Subscribe(*vault.Prepare("task where owner = 'bench'"), {},
                       [&results](const auto&) { results.release(); });
  await_result();
  // An even number of rounds leaves the page as it was.
  return MedianSeconds(
      20,
      [&](int round) {
        std::ofstream(file) << original.str()
                            << (round % 2 == 0 ? "\n- [ ] new [owner: bench]\n" : "");
        await_result();
      },
      std::chrono::milliseconds(100));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const vaultq::Vault vault = *vaultq::Vault::Open(argv[1], {.index = argv[2]});
  const double look_up = LookUp(vault);
  std::puts(
      vaultq::ToJson(vaultq::Map{{"look_up", look_up}, {"edit", Edit(vault, argv[3])}}).c_str());
}
