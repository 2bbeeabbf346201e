// A layer under SQLite that keeps a checksum in each page of a database file. SQLite notices a
// broken B-tree, but would hand back a flipped bit inside a row as an answer.
#pragma once

namespace vaultq::index {

inline constexpr int kPageSize = 8192;
inline constexpr int kChecksumSize = 8;  // The database must reserve this much of each page.

// The name of a VFS that adds checksums to the current default one. Reading a page that fails its
// check gives SQLITE_IOERR_DATA.
const char* CheckedVfs();

}  // namespace vaultq::index
