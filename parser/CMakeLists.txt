vaultq_layer(vaultq_parser)
target_include_directories(vaultq_parser PUBLIC include)
target_link_libraries(vaultq_parser PUBLIC fmt::fmt PkgConfig::re2 PkgConfig::utf8proc)
