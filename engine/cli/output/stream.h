// Standard output and standard error: buffering, and what the terminal behind them can do.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace vaultq::cli {

enum class Color { kNone, kBold, kDim, kRed, kGreen, kYellow, kMagenta, kCyan };

inline constexpr std::string_view kEraseLine = "\r\x1b[K";

// Writing never throws, as it happens inside the library's callbacks. After a failure all further
// text is dropped, and error() tells why.
class Stream {
 public:
  struct Size {
    std::size_t columns = 0;  // 0 when there is no limit.
    std::size_t rows = 0;
  };

  // `color` is the value of --color.
  explicit Stream(int descriptor, const std::optional<std::string>& color = std::nullopt);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() { Flush(); }

  void Write(std::string_view text) {
    buffer_ += text;
    FlushIfFull();
  }
  // For building text in place; call FlushIfFull() afterwards.
  std::string& buffer() { return buffer_; }
  void FlushIfFull() {
    if (buffer_.size() >= kBufferBytes && !holding_) Flush();
  }
  void Flush();

  // Keeps back all that is written until Release(), which gives it instead of printing it.
  void Hold();
  std::string Release();

  int error() const { return error_; }  // An errno, or 0.
  bool is_terminal() const { return is_terminal_; }
  bool can_redraw() const { return can_redraw_; }
  Size size() const;

  // `text` in `color`, if this stream has colour.
  std::string Paint(std::string_view text, Color color) const;

 private:
  static constexpr std::size_t kBufferBytes = std::size_t{64} << 10;  // What a pipe holds.

  int descriptor_;
  bool is_terminal_;
  bool can_redraw_;
  bool colored_;
  bool holding_ = false;
  int error_ = 0;
  std::string buffer_;
};

}  // namespace vaultq::cli
