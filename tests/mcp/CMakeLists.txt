# Node looks for packages beside the script, so that runs from the build folder.
configure_file(package.json package.json COPYONLY)
configure_file(clients_test.mjs clients_test.mjs COPYONLY)
add_test(NAME mcp_npm_install COMMAND npm install --prefer-offline --no-audit --ignore-scripts)
add_test(NAME mcp_clients COMMAND node clients_test.mjs ${PROJECT_SOURCE_DIR}/samples/vault)
set_tests_properties(mcp_npm_install PROPERTIES LABELS packages FIXTURES_SETUP mcp_packages)
set_tests_properties(mcp_clients PROPERTIES LABELS packages FIXTURES_REQUIRED mcp_packages
  ENVIRONMENT VAULTQ_BINARY=$<TARGET_FILE:vaultq_cli>)
