#include "engine/cli/mcp/line.h"

#include <utility>

#include "engine/cli/output/text.h"
#include "vaultq/value.h"

namespace vaultq::cli::mcp {

void Line::Add(char byte) {
  if (!too_long()) text_ += byte;
  if (!in_string_) return AddOutsideString(byte);
  in_string_ = escaped_ || byte != '"';
  escaped_ = !escaped_ && byte == '\\';
  if (InMessage() && token_.size() < kMostBytes) token_ += byte;
}

void Line::AddOutsideString(char byte) {
  in_string_ = byte == '"';
  if (InMessage() && byte == ':') {
    const Result<Value> key = FromJson(std::exchange(token_, {}));
    in_id_ = key && *key == "id";
  } else if (InMessage() && (byte == ',' || byte == '}')) {
    if (std::exchange(in_id_, false)) ids_.back() = Trim(token_);
    token_.clear();
  } else if (InMessage() && token_.size() < kMostBytes) {
    token_ += byte;
  }
  if (byte == '[' && depth_ == 0) is_batch_ = true;
  if (byte == '[' || byte == '{') ++depth_;
  if (byte == ']' || byte == '}') --depth_;
  if (is_batch_ && depth_ == 1 && byte == ',' && !too_long()) {
    ids_.emplace_back();
    token_.clear();
  }
}

std::string Line::IdOf(std::size_t index) const {
  if (index >= ids_.size()) return {};
  const Result<Value> id = FromJson(ids_[index]);
  return id && (id->is_text() || id->is_number()) ? ids_[index] : "";
}

}  // namespace vaultq::cli::mcp
