/* Prints the rows of a query, one JSON object a line.
 *   query VAULT QUERY */
#include <stdio.h>
#include <vaultq/vaultq.h>

static int PrintRow(void* out, const char* row, const char* file, int line) {
  (void)file;
  (void)line;
  return fprintf(out, "%s\n", row) >= 0;
}

int main(int argc, char** argv) {
  if (argc != 3) {
    fputs("usage: query VAULT QUERY\n", stderr);
    return 2;
  }
  vaultq_vault* vault = NULL;
  vaultq_query* query = NULL;
  vaultq_diagnostic* error = NULL;
  const int failed = vaultq_open(argv[1], NULL, NULL, NULL, &vault, &error) ||
                     vaultq_prepare(vault, argv[2], VAULTQ_TO_NUL, NULL, &query, &error) ||
                     vaultq_refresh(vault, NULL, NULL, NULL, NULL, &error) ||
                     vaultq_query_run(query, NULL, PrintRow, stdout, &error);
  if (failed) fprintf(stderr, "%s\n", error->formatted);
  vaultq_free(error);
  vaultq_query_free(query);
  vaultq_close(vault);
  return failed;
}
