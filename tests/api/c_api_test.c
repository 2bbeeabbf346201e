/* The C API, used from C. Its argument is the sample vault. */
#define _XOPEN_SOURCE 700

#include <ftw.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "vaultq/vaultq.h"

static int failures;

static void Check(int holds, const char* what, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: failed: %s\n", line, what);
  ++failures;
}

/* Frees `text`. */
static void CheckHas(char* text, const char* part, int line) {
  Check(text != NULL && strstr(text, part) != NULL, text != NULL ? text : "NULL", line);
  vaultq_free(text);
}

#define CHECK(condition) Check((condition), #condition, __LINE__)
#define CHECK_OK(call) Check((call) == VAULTQ_OK, #call, __LINE__)
#define CHECK_HAS(text, part) CheckHas((text), (part), __LINE__)

/* What callbacks were told, each followed by ';'. */
typedef struct {
  char text[4096];
} Notes;

static void Note(void* context, const char* text) {
  Notes* notes = context;
  const size_t used = strlen(notes->text);
  snprintf(notes->text + used, sizeof notes->text - used, "%s;", text);
}

static void NoteDiagnostic(void* context, const vaultq_diagnostic* diagnostic) {
  Note(context, diagnostic->is_warning ? diagnostic->message : "an error");
}

static void NoteLog(void* context, int is_debug, const char* message) {
  if (!is_debug) Note(context, message);
}

static void NoteResult(void* context, const char* result, const vaultq_diagnostic* error) {
  Note(context, error != NULL ? error->message : result);
}

static int NoteOneRow(void* context, const char* row, const char* file, int line) {
  char text[256];
  snprintf(text, sizeof text, "%s %s:%d", row, file, line);
  Note(context, text);
  return 0;
}

static int KeepDone(void* context, size_t done, size_t total) {
  *(size_t*)context = done;
  return done <= total;
}

static vaultq_code Refuse(void* context) {
  (void)context;
  return VAULTQ_VAULT;
}

static vaultq_vault* TwoTasks(void) {
  vaultq_vault* vault = NULL;
  CHECK_OK(vaultq_open(NULL, NULL, NULL, NULL, &vault, NULL));
  CHECK_OK(vaultq_put_page(vault, "a", "- [ ] one [n: 1]\n- [ ] two [n: 2]", VAULTQ_TO_NUL, NULL));
  return vault;
}

static vaultq_query* Prepare(const vaultq_vault* vault, const char* text) {
  vaultq_query* query = NULL;
  CHECK_OK(vaultq_prepare(vault, text, VAULTQ_TO_NUL, NULL, &query, NULL));
  return query;
}

static void TestFolder(const char* root) {
  Notes log = {""};
  vaultq_vault* vault = NULL;
  char* json = NULL;
  size_t done = 0;
  CHECK_OK(vaultq_open(root, "{\"index\": \":memory:\", \"exclude\": [\"People/\"]}", NoteLog, &log,
                       &vault, NULL));
  CHECK(strstr(vaultq_root(vault), "samples/vault") != NULL);
  CHECK_OK(vaultq_refresh(vault, NULL, KeepDone, &done, &json, NULL));
  CHECK(json != NULL && strstr(json, "People/") == NULL);
  CHECK_HAS(json, "\"Projects/Podcast.md\"");
  CHECK(done > 0);
  CHECK(strstr(log.text, "refreshed") != NULL);
  CHECK_OK(vaultq_refresh(vault, "{\"paths\": [\"Home.md\"]}", NULL, NULL, NULL, NULL));

  CHECK_OK(vaultq_sources(vault, NULL, &json, NULL));
  CHECK_HAS(json, "{\"source\":\"project\",\"type\":\"tag\"");
  CHECK_OK(vaultq_attributes(vault, "project", NULL, &json, NULL));
  CHECK_HAS(json, "\"attribute\":\"budget\"");
  CHECK_OK(vaultq_render_page(vault, "Dashboard", NULL, &json, NULL));
  CHECK_HAS(json, "Edit the pilot episode");
  CHECK_OK(vaultq_check(vault, NULL, &json, NULL));
  CHECK_HAS(json, "Lena Costa"); /* Excluded, so links to her are broken. */
  vaultq_close(vault);
}

static int NoteOnePage(void* context, const char* page) {
  Note(context, page);
  return 0;
}

static void TestRendering(void) {
  Notes notes = {""};
  vaultq_vault* vault = NULL;
  vaultq_options* options = NULL;
  char* json = NULL;
  CHECK_OK(vaultq_open(NULL, NULL, NULL, NULL, &vault, NULL));
  CHECK_OK(vaultq_put_page(vault, "A", "![[B]]", VAULTQ_TO_NUL, NULL));
  CHECK_OK(vaultq_put_page(vault, "B", "`= 6 * 7` `$= x`", VAULTQ_TO_NUL, NULL));
  CHECK_OK(vaultq_options_new("{\"all_blocks\": true, \"plain\": true}", NULL, NULL, NULL, &options,
                              NULL));
  CHECK_OK(vaultq_render_page(vault, "A", options, &json, NULL));
  CHECK_HAS(json, "\"text\":\"42 `$= x`\"");
  CHECK_OK(vaultq_check(vault, options, &json, NULL));
  CHECK_HAS(json, "\"kind\":\"live-block\"");
  CHECK_OK(vaultq_render_pages(vault, NULL, NoteOnePage, &notes, NULL));
  CHECK(strcmp(notes.text, "{\"file\":\"A.md\",\"text\":\"![[B]]\",\"failures\":[]};") == 0);
  vaultq_options_free(options);
  vaultq_close(vault);
}

static void TestQueries(void) {
  Notes notes = {""};
  vaultq_vault* vault = TwoTasks();
  vaultq_query* query = Prepare(vault, "task where n >= @least order by n desc select name");
  vaultq_query* misspelt = Prepare(vault, "task where nmae");
  vaultq_options* options = NULL;
  char* json = NULL;
  size_t count = 0;
  vaultq_close(vault); /* The queries keep it open. */
  CHECK_OK(vaultq_options_new("{\"variables\": {\"least\": 1}, \"timeout_ms\": 600000}",
                              NoteDiagnostic, NULL, &notes, &options, NULL));
  CHECK_OK(vaultq_query_run(query, options, NoteOneRow, &notes, NULL));
  CHECK(strcmp(notes.text, "{\"name\":\"two\"} a.md:2;") == 0);
  CHECK_OK(vaultq_query_evaluate(query, options, &json, NULL));
  CHECK_HAS(json, "[{\"name\":\"two\"},{\"name\":\"one\"}]");
  CHECK_OK(vaultq_query_explain(query, options, &json, NULL));
  CHECK_HAS(json, "\"sql\":\"SELECT");
  CHECK_OK(vaultq_query_describe(query, &json, NULL));
  CHECK_HAS(json, "\"source\":\"task\",\"columns\":[\"name\"]");
  CHECK_OK(vaultq_query_count(misspelt, options, &count, NULL));
  CHECK(strstr(notes.text, "nmae") != NULL);
  CHECK_OK(vaultq_query_count(query, options, &count, NULL));
  CHECK(count == 2);

  vaultq_options_cancel(options);
  CHECK(vaultq_query_count(query, options, &count, NULL) == VAULTQ_CANCELLED && count == 0);
  vaultq_options_free(options);
  CHECK_OK(vaultq_options_new("{\"timeout_ms\": 0}", NULL, NULL, NULL, &options, NULL));
  CHECK(vaultq_query_count(misspelt, options, &count, NULL) == VAULTQ_CANCELLED);
  vaultq_options_free(options);
  CHECK_OK(vaultq_options_new(NULL, NULL, Refuse, NULL, &options, NULL));
  CHECK(vaultq_query_count(misspelt, options, &count, NULL) == VAULTQ_VAULT);
  vaultq_options_free(options);
  vaultq_query_free(misspelt);
  vaultq_query_free(query);
}

static void TestErrors(void) {
  static const char* const kBadSettings[] = {"[]", "{\"indx\": \"x\"}", "{\"threads\": -1}",
                                             "{\"exclude\": [1]}", "{\"limits\": {\"depth\": 1}}"};
  vaultq_vault* vault = TwoTasks();
  vaultq_vault* other = vault;
  vaultq_query* query = NULL;
  vaultq_diagnostic* error = NULL;
  size_t count = 0;
  CHECK(vaultq_prepare(vault, "task\nwhere uper(name)", VAULTQ_TO_NUL, NULL, &query, &error) ==
        VAULTQ_UNKNOWN_FUNCTION);
  CHECK(error->code == VAULTQ_UNKNOWN_FUNCTION && !error->is_warning);
  CHECK(error->line == 2 && error->column == 7 && error->length == 4);
  CHECK(strstr(error->message, "uper") && strstr(error->hint, "upper"));
  CHECK(strstr(error->formatted, "^^^^") && error->file[0] == '\0');
  vaultq_free(error);
  CHECK_OK(vaultq_prepare(vault, "task and no more", 4, NULL, &query, &error));
  CHECK(error == NULL);

  for (size_t i = 0; i < sizeof kBadSettings / sizeof *kBadSettings; ++i)
    CHECK(vaultq_open(NULL, kBadSettings[i], NULL, NULL, &other, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK(other == NULL);
  CHECK(vaultq_open(NULL, "{", NULL, NULL, &other, NULL) == VAULTQ_SYNTAX);
  CHECK(vaultq_open("no such folder", NULL, NULL, NULL, &other, NULL) == VAULTQ_VAULT);
  CHECK(vaultq_open(NULL, NULL, NULL, NULL, NULL, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK(vaultq_query_count(NULL, NULL, &count, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK(vaultq_query_run(query, NULL, NULL, NULL, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK(vaultq_put_page(vault, NULL, "", 0, NULL) == VAULTQ_INVALID_ARGUMENT);
  vaultq_query_free(query);
  CHECK(vaultq_prepare(vault, "task", 4, "cobol", &query, NULL) == VAULTQ_INVALID_ARGUMENT);
  vaultq_query_free(query);
  vaultq_close(other);
  vaultq_close(vault);
}

/* Gives its arguments back, but refuses a null and garbles a true. */
static void Echo(void* context, const char* arguments, vaultq_reply* reply) {
  (void)context;
  vaultq_reply_value(reply, strcmp(arguments, "[true]") == 0 ? "{" : arguments);
  if (strcmp(arguments, "[null]") == 0) vaultq_reply_error(reply, "nothing to echo");
}

static void TestExpressionsAndFunctions(void) {
  vaultq_vault* vault = TwoTasks();
  vaultq_expression* expression = NULL;
  vaultq_options* options = NULL;
  char* text = NULL;
  size_t size = 0;
  CHECK_OK(vaultq_dialects(&text, NULL));
  CHECK_HAS(text, "\"twig\"");
  CHECK_OK(vaultq_prepare_template(vault, "{{ x | upper }}\0!", 17, "twig", &expression, NULL));
  CHECK_OK(vaultq_options_new("{\"object\": {\"x\": \"é\"}}", NULL, NULL, NULL, &options, NULL));
  CHECK_OK(vaultq_expression_text(expression, options, &text, &size, NULL));
  CHECK(size == 4 && memcmp(text, "É\0!", 5) == 0);
  vaultq_free(text);
  CHECK_OK(vaultq_expression_warnings(expression, &text, NULL));
  CHECK_HAS(text, "[]");
  vaultq_options_free(options);
  vaultq_expression_free(expression);

  CHECK_OK(vaultq_add_function(vault, "{\"name\": \"echo\", \"max_arguments\": 2, \"pure\": true}",
                               Echo, NULL, NULL));
  CHECK_OK(vaultq_functions(vault, &text, NULL));
  CHECK_HAS(text, "\"name\":\"echo\"");
  CHECK_OK(vaultq_prepare_expression(vault, "'a'.echo(1)", VAULTQ_TO_NUL, NULL, &expression, NULL));
  CHECK_OK(vaultq_expression_evaluate(expression, NULL, &text, NULL));
  CHECK_HAS(text, "[\"a\",1]");
  vaultq_expression_free(expression);
  for (int i = 0; i < 2; ++i) {
    const char* call = i == 0 ? "echo(null)" : "echo(true)";
    CHECK_OK(vaultq_prepare_expression(vault, call, VAULTQ_TO_NUL, NULL, &expression, NULL));
    CHECK(vaultq_expression_evaluate(expression, NULL, &text, NULL) == VAULTQ_EVALUATION && !text);
    vaultq_expression_free(expression);
  }
  vaultq_close(vault);
}

static void Signal(void* context, const char* report) {
  if (strstr(report, "\"added\":[\"new.md\"]") != NULL) sem_post(context);
}

static void TestLiveQueries(void) {
  char root[] = "vaultq-test-XXXXXX";
  char path[64];
  Notes results = {""};
  sem_t changed;
  const struct timespec limit = {.tv_sec = time(NULL) + 60};
  vaultq_vault* vault = NULL;
  vaultq_subscription* subscription = NULL;
  vaultq_watcher* watcher = NULL;
  CHECK(mkdtemp(root) != NULL && sem_init(&changed, 0, 0) == 0);
  CHECK_OK(vaultq_open(root, "{\"index\": \":memory:\"}", NULL, NULL, &vault, NULL));
  vaultq_query* query = Prepare(vault, "page select name");
  CHECK_OK(
      vaultq_watch(vault, "{\"poll_interval_ms\": 10}", NULL, Signal, &changed, &watcher, NULL));
  CHECK_OK(vaultq_subscribe(vault, query, NULL, NoteResult, &results, &subscription, NULL));
  vaultq_query_free(query);
  vaultq_subscription_wait(subscription);

  snprintf(path, sizeof path, "%s/new.md", root);
  FILE* file = fopen(path, "w");
  CHECK(file != NULL && fclose(file) == 0);
  CHECK(sem_timedwait(&changed, &limit) == 0);
  vaultq_unwatch(watcher);
  vaultq_subscription_wait(subscription);
  CHECK_OK(vaultq_put_page(vault, "z", NULL, 0, NULL));
  vaultq_subscription_wait(subscription);
  CHECK_OK(vaultq_remove_page(vault, "z", NULL));
  vaultq_subscription_wait(subscription);
  vaultq_unsubscribe(subscription);
  CHECK(strcmp(results.text,
               "[];[{\"name\":\"new\"}];[{\"name\":\"new\"},{\"name\":\"z\"}];"
               "[{\"name\":\"new\"}];") == 0);
  vaultq_close(vault);
  CHECK(unlink(path) == 0 && rmdir(root) == 0);
}

static void TestObsidianDialects(void) {
  static const char* const kQueries[][3] = {
      {"{\"dialect\": \"dataview\"}", "TASK WHERE !completed", "- [ ] three"},
      {"{\"dialect\": \"tasks\"}", "not done", "- [ ] three"},
      {"{\"dialect\": \"base\", \"view\": \"B\"}",
       "views: [{type: table, name: A}, {type: list, name: B, order: [file.name]}]",
       "- [[three|three]]"},
      {NULL, "task select name", "| three |"}};
  for (size_t i = 0; i < sizeof kQueries / sizeof kQueries[0]; ++i) {
    vaultq_vault* vault = TwoTasks();
    vaultq_query* query = NULL;
    vaultq_subscription* subscription = NULL;
    char* text = NULL;
    Notes notes = {""};
    CHECK_OK(
        vaultq_prepare_with(vault, kQueries[i][1], VAULTQ_TO_NUL, kQueries[i][0], &query, NULL));
    CHECK_OK(vaultq_subscribe(vault, query, NULL, NoteResult, &notes, &subscription, NULL));
    vaultq_subscription_wait(subscription);
    CHECK(notes.text[0] == '[' && strstr(notes.text, "three") == NULL);
    CHECK_OK(vaultq_put_page(vault, "three", "- [ ] three", VAULTQ_TO_NUL, NULL));
    vaultq_subscription_wait(subscription);
    vaultq_unsubscribe(subscription);
    CHECK(strstr(notes.text, "three") != NULL);
    CHECK_OK(vaultq_query_markdown(query, NULL, &text, NULL, NULL));
    CHECK_HAS(text, kQueries[i][2]);
    vaultq_query_free(query);
    CHECK(vaultq_prepare_with(vault, "", 0, "{\"dialect\": \"sql\"}", &query, NULL) ==
          VAULTQ_INVALID_ARGUMENT);
    vaultq_close(vault);
  }
}

static void NoteEdit(void* context, const char* file, size_t begin, size_t end,
                     const char* replacement, size_t size) {
  char text[100];
  snprintf(text, sizeof text, "%s %zu-%zu %.*s", file, begin, end, (int)size, replacement);
  Note(context, text);
}

static int RemoveEntry(const char* path, const struct stat* status, int type, struct FTW* place) {
  (void)status, (void)type, (void)place;
  return remove(path);
}

static void TestChanges(void) {
  char root[] = "/tmp/vaultq-c-XXXXXX";
  char path[100];
  char settings[100];
  const char* const done = "[{\"change\": \"done\"}]";
  vaultq_vault* vault = NULL;
  vaultq_plan* plan = NULL;
  vaultq_diagnostic* error = NULL;
  char* text = NULL;
  Notes edits = {""};
  CHECK(mkdtemp(root) != NULL);
  snprintf(settings, sizeof settings, "{\"state_folder\": \"%s/.state\"}", root);
  snprintf(path, sizeof path, "%s/a.md", root);
  FILE* file = fopen(path, "w");
  CHECK(file != NULL && fputs("- [ ] one\n", file) >= 0 && fclose(file) == 0);
  CHECK_OK(vaultq_open(root, "{\"index\": \":memory:\"}", NULL, NULL, &vault, NULL));
  vaultq_query* query = Prepare(vault, "task");

  CHECK(vaultq_plan_update(vault, query, "[{}]", NULL, &plan, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK_OK(vaultq_plan_update(vault, query, done, NULL, &plan, NULL));
  CHECK_OK(vaultq_plan_edits(plan, NoteEdit, &edits, NULL));
  CHECK(strcmp(edits.text, "a.md 3-4 x;") == 0);
  CHECK_OK(vaultq_plan_describe(plan, &text, NULL));
  CHECK_HAS(text, "{\"rows\":1,\"edits\":[{\"file\":\"a.md\",\"line\":1,");
  CHECK_OK(vaultq_plan_diff(plan, 0, &text, NULL, NULL));
  CHECK_HAS(text, "-- [ ] one\n+- [x] one\n");
  CHECK_OK(vaultq_apply(vault, plan, settings, NULL, NULL));
  CHECK_OK(vaultq_query_evaluate(query, NULL, &text, NULL));
  CHECK_HAS(text, "\"done\":true");
  CHECK(vaultq_apply(vault, plan, settings, &text, &error) == VAULTQ_CONFLICT);
  CHECK_HAS(text, "\"unwritten\":[\"a.md\"]");
  vaultq_free(error);
  CHECK_OK(vaultq_undo(vault, settings, &text, NULL));
  CHECK_HAS(text, "\"written\":[\"a.md\"]");
  CHECK_OK(vaultq_update(vault, query, done, NULL, settings, &text, NULL));
  CHECK_HAS(text, "\"written\":[\"a.md\"]");
  vaultq_plan_free(plan);

  file = fopen(path, "a");
  CHECK(file != NULL && fputs("\n[[a]]\n\n<!-- vaultq: task select name -->\n", file) >= 0 &&
        fclose(file) == 0);
  CHECK_OK(vaultq_refresh(vault, NULL, NULL, NULL, NULL, NULL));
  CHECK(vaultq_plan_move(vault, "a", "../b", NULL, &plan, NULL) == VAULTQ_INVALID_ARGUMENT);
  CHECK_OK(vaultq_plan_move(vault, "a", "b", NULL, &plan, NULL));
  CHECK_OK(vaultq_plan_describe(plan, &text, NULL));
  CHECK_HAS(text, "\"new\":\"[[b]]\"},{\"file\":\"a.md\",\"to\":\"b.md\"}");
  vaultq_plan_free(plan);
  CHECK_OK(vaultq_plan_results(vault, "[\"a\"]", NULL, &plan, NULL));
  CHECK_OK(vaultq_plan_diff(plan, 0, &text, NULL, NULL));
  CHECK_HAS(text, "+| one |");
  vaultq_plan_free(plan);
  vaultq_subscription* keeping = NULL;
  CHECK_OK(vaultq_keep_results(vault, NULL, NULL, settings, NULL, NULL, &keeping, NULL));
  vaultq_subscription_wait(keeping);
  vaultq_unsubscribe(keeping);
  CHECK_OK(vaultq_plan_results(vault, NULL, NULL, &plan, NULL));
  CHECK_OK(vaultq_plan_describe(plan, &text, NULL));
  CHECK_HAS(text, "{\"rows\":1,\"edits\":[]}");

  vaultq_plan_free(plan);
  vaultq_query_free(query);
  vaultq_close(vault);
  CHECK(nftw(root, RemoveEntry, 8, FTW_DEPTH | FTW_PHYS) == 0);
}

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  CHECK(strcmp(vaultq_version(), VAULTQ_VERSION) == 0);
  TestFolder(argv[1]);
  TestRendering();
  TestQueries();
  TestErrors();
  TestExpressionsAndFunctions();
  TestLiveQueries();
  TestObsidianDialects();
  TestChanges();
  return failures == 0 ? 0 : 1;
}
