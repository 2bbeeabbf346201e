// Fenced code, as cmark's tree has it.
#pragma once

#include <string_view>

#include "index/markdown/block_parser.h"
#include "index/markdown/blocks.h"

namespace vaultq::index {

// Whether the code block `node` is fenced, and not indented.
bool IsFence(cmark_node* node);

// Fills in `fence`, of which only the start is set.
void ReadFence(const BlockTree& tree, cmark_node* node, std::string_view text, Block& fence);

}  // namespace vaultq::index
