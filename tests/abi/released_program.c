/* A program that knows only release 0.1's header, and runs with today's shared library. It calls
 * each function, is called back through each type, and reads each member of the one struct. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "vaultq/vaultq.h"

static int failures = 0;

static void Check(int holds, const char* what, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\n", line, what);
  ++failures;
}

#define CHECK(condition) Check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == VAULTQ_OK)
/* `call` sets `output`, which must hold `part`. */
#define GIVES(call, part) CHECK((call) == VAULTQ_OK && Consume(part))

static char* output;
static char heard[4096]; /* What the last callback was told. */

static int Consume(const char* part) {
  const int found = strstr(output, part) != NULL;
  if (!found) fprintf(stderr, "got %.500s\n", output);
  vaultq_free(output);
  return found;
}

static void OnLog(void* count, int is_debug, const char* message) {
  *(int*)count += (is_debug == 0 || is_debug == 1) && message[0] != 0;
}
static int OnProgress(void* count, size_t done, size_t total) {
  *(int*)count += done <= total;
  return 1;
}
static vaultq_code BeforeReading(void* count) {
  ++*(int*)count;
  return VAULTQ_OK;
}
static void OnWarning(void* context, const vaultq_diagnostic* warning) {
  (void)context;
  snprintf(heard, sizeof heard, "%d %d", warning->is_warning, (int)warning->code);
}
static int OnRow(void* text, const char* row, const char* file, int line) {
  snprintf(text, sizeof heard, "%s %s:%d", row, file, line);
  return 1;
}
static void OnResult(void* text, const char* result, const vaultq_diagnostic* error) {
  snprintf(text, sizeof heard, "%s", error == NULL ? result : error->message);
}
static void Echo(void* context, const char* arguments, vaultq_reply* reply) {
  if (strcmp(arguments, "[0]") == 0) {
    vaultq_reply_error(reply, context);
  } else {
    vaultq_reply_value(reply, arguments);
  }
}

static void TryDiagnostics(const vaultq_vault* vault) {
  vaultq_query* query = NULL;
  vaultq_diagnostic* error = NULL;
  CHECK(vaultq_prepare(vault, "page\nwhere lowr(name)", VAULTQ_TO_NUL, NULL, &query, &error) ==
        VAULTQ_UNKNOWN_FUNCTION);
  if (error == NULL) return;
  CHECK(error->code == VAULTQ_UNKNOWN_FUNCTION && !error->is_warning);
  CHECK(error->line == 2 && error->column == 7 && error->length == 4);
  CHECK(strstr(error->message, "lowr") && strstr(error->hint, "lower"));
  CHECK(error->file[0] == 0 && strstr(error->formatted, "^^^^"));
  vaultq_free(error);
}

static void TryQueries(const vaultq_vault* vault) {
  int readings = 0;
  size_t count = 0;
  vaultq_options* options = NULL;
  vaultq_query* query = NULL;
  vaultq_subscription* subscription = NULL;
  OK(vaultq_options_new("{\"variables\": {\"n\": 7}, \"timeout_ms\": 60000, \"pushdown\": true}",
                        OnWarning, BeforeReading, &readings, &options, NULL));
  OK(vaultq_prepare(vault, "task where abi = @n and not nosuch select name", VAULTQ_TO_NUL,
                    "vaultq", &query, NULL));
  OK(vaultq_query_count(query, options, &count, NULL));
  CHECK(count == 1 && readings == 1 && strcmp(heard, "1 3") == 0);
  OK(vaultq_query_run(query, options, OnRow, heard, NULL));
  CHECK(strcmp(heard, "{\"name\":\"keep\"} Old.md:2") == 0);
  GIVES(vaultq_query_evaluate(query, options, &output, NULL), "[{\"name\":\"keep\"}]");
  GIVES(vaultq_query_explain(query, options, &output, NULL), "\"sqlite_plan\":[");
  GIVES(vaultq_query_describe(query, &output, NULL), "\"columns\":[\"name\"]");
  OK(vaultq_subscribe(vault, query, options, OnResult, heard, &subscription, NULL));
  vaultq_subscription_wait(subscription);
  vaultq_unsubscribe(subscription);
  CHECK(strcmp(heard, "[{\"name\":\"keep\"}]") == 0);
  vaultq_options_cancel(options);
  CHECK(vaultq_query_count(query, options, &count, NULL) == VAULTQ_CANCELLED);
  vaultq_query_free(query);
  vaultq_options_free(options);
}

static void TryExpressions(const vaultq_vault* vault) {
  static char refusal[] = "not zero";
  size_t size = 0;
  vaultq_expression* expression = NULL;
  OK(vaultq_add_function(vault, "{\"name\": \"echo\", \"min_arguments\": 1}", Echo, refusal, NULL));
  OK(vaultq_prepare_expression(vault, "echo(2) and more", 7, NULL, &expression, NULL));
  GIVES(vaultq_expression_evaluate(expression, NULL, &output, NULL), "[2]");
  GIVES(vaultq_expression_warnings(expression, &output, NULL), "[]");
  vaultq_expression_free(expression);
  OK(vaultq_prepare_expression(vault, "echo(0)", VAULTQ_TO_NUL, NULL, &expression, NULL));
  CHECK(vaultq_expression_evaluate(expression, NULL, &output, NULL) == VAULTQ_EVALUATION);
  vaultq_expression_free(expression);
  OK(vaultq_prepare_template(vault, "{{ 6 * 7 }}!", VAULTQ_TO_NUL, "twig", &expression, NULL));
  GIVES(vaultq_expression_text(expression, NULL, &output, &size, NULL), "42!");
  CHECK(size == 3);
  vaultq_expression_free(expression);
}

static void TryReports(const vaultq_vault* vault) {
  GIVES(vaultq_dialects(&output, NULL),
        "[\"vaultq\",\"silverbullet-0.7\",\"twig\",\"expresso\",\"expressionish\"");
  GIVES(vaultq_functions(vault, &output, NULL), "\"signature\":\"lower(text)\"");
  GIVES(vaultq_sources(vault, NULL, &output, NULL), "{\"source\":\"task\",\"type\":\"kind\"");
  GIVES(vaultq_attributes(vault, "task", NULL, &output, NULL), "{\"attribute\":\"abi\"");
  GIVES(vaultq_render_page(vault, "Old", NULL, &output, NULL), "\"file\":\"Old.md\"");
  GIVES(vaultq_check(vault, NULL, &output, NULL), "\"code\":\"not_found\"");
}

int main(int argc, char** argv) {
  int logged = 0;
  int steps = 0;
  vaultq_vault* vault = NULL;
  vaultq_watcher* watcher = NULL;
  if (argc != 2) return 2;
  /* The name that such a program asks the loader for. */
  CHECK(dlopen("libvaultq.so.0.1", RTLD_NOW | RTLD_NOLOAD) != NULL);
  CHECK(strchr(vaultq_version(), '.') != NULL);
  OK(vaultq_open(argv[1], "{\"index\": \":memory:\", \"limits\": {\"syntax_depth\": 50}}", OnLog,
                 &logged, &vault, NULL));
  CHECK(strstr(vaultq_root(vault), "samples/vault") != NULL);
  GIVES(vaultq_refresh(vault, "{\"rebuild\": true}", OnProgress, &steps, &output, NULL),
        "\"rebuilt\":true");
  CHECK(logged > 0 && steps > 0);
  OK(vaultq_watch(vault, "{\"poll\": true}", NULL, NULL, NULL, &watcher, NULL));
  vaultq_unwatch(watcher);
  OK(vaultq_put_page(vault, "Old", "[[No such page]]\n- [ ] keep [abi: 7]\n", VAULTQ_TO_NUL, NULL));
  TryDiagnostics(vault);
  TryQueries(vault);
  TryExpressions(vault);
  TryReports(vault);
  OK(vaultq_remove_page(vault, "Old", NULL));
  vaultq_close(vault);
  return failures != 0;
}
