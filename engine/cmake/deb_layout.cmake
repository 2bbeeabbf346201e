# Run by CPack on the staged files, to put them where and as Debian expects.
set(share "${CPACK_TEMPORARY_DIRECTORY}/usr/share")

if(EXISTS "${share}/zsh/site-functions")
  file(RENAME "${share}/zsh/site-functions" "${share}/zsh/vendor-completions")
endif()
execute_process(COMMAND gzip -9n "${share}/man/man1/vaultq.1" COMMAND_ERROR_IS_FATAL ANY)

# The program holds code of these packages, whose licences ask that their notices go with it.
foreach(package libcli11-dev libcmark-gfm-dev libfmt-dev libre2-dev libspdlog-dev libsqlite3-dev
    libtomlplusplus-dev libutf8proc-dev libxxhash-dev libyaml-dev rapidjson-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    configure_file(/usr/share/doc/${package}/copyright
      "${share}/doc/vaultq/third-party/${package}.copyright" COPYONLY)
  endif()
endforeach()
