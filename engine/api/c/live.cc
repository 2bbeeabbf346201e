// The C API: subscriptions and the watcher.
#include "engine/api/c/boundary.h"
#include "engine/api/c/settings.h"
#include "engine/api/c/subscription.h"

using namespace vaultq;
using namespace vaultq::capi;

struct vaultq_watcher {
  Watcher watcher;
};

vaultq_code vaultq_subscribe(const vaultq_vault* vault, const vaultq_query* query,
                             const vaultq_options* options, vaultq_result_fn* on_result,
                             void* context, vaultq_subscription** subscription,
                             vaultq_diagnostic** error) {
  const auto pass_on = [=](const Result<Value>& result) {
    if (result) return on_result(context, ToJson(*result).c_str(), nullptr);
    on_result(context, nullptr, Export(result.error()).get());
  };
  return TryNew(subscription, error, [&] {
    if (on_result == nullptr) ThrowNull("on_result");
    const Query& prepared = Need(query, "query").query;
    return OrThrow(Need(vault, "vault").vault.Subscribe(prepared, StartRun(options), pass_on));
  });
}

void vaultq_subscription_wait(const vaultq_subscription* subscription) {
  if (subscription != nullptr) subscription->subscription.Wait();
}

void vaultq_unsubscribe(vaultq_subscription* subscription) { delete subscription; }

vaultq_code vaultq_watch(const vaultq_vault* vault, const char* settings,
                         vaultq_diagnostic_fn* on_problem, vaultq_change_fn* on_change,
                         void* context, vaultq_watcher** watcher, vaultq_diagnostic** error) {
  return TryNew(watcher, error, [&] {
    WatchOptions options{.on_problem = Wrap(on_problem, context)};
    std::optional<std::chrono::milliseconds> interval;
    Settings given(settings);
    given.Read("poll", options.poll);
    given.Read("poll_interval_ms", interval);
    given.Read("max_folders", options.max_folders);
    given.Finish();
    options.poll_interval = interval.value_or(options.poll_interval);
    if (on_change != nullptr) {
      options.on_change = [=](const RefreshReport& report) {
        on_change(context, ToJson(ToValue(report)).c_str());
      };
    }
    return OrThrow(Need(vault, "vault").vault.Watch(std::move(options)));
  });
}

void vaultq_unwatch(vaultq_watcher* watcher) { delete watcher; }
