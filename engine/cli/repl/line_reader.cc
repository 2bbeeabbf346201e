// Line editing through libedit, which is loaded only here: linking it and the three libraries that
// it needs would slow the start of every other command.
#include "engine/cli/repl/line_reader.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <histedit.h>
#include <langinfo.h>
#include <unistd.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <filesystem>

#include "engine/cli/output/text.h"
#include "engine/cli/platform/system.h"

namespace vaultq::cli {
namespace {

class PlainReader final : public LineReader {
 public:
  explicit PlainReader(Stream* screen) : screen_(screen) {}

  std::optional<std::string> Read(std::string_view prompt) override {
    if (screen_ != nullptr) {
      screen_->Write(prompt);
      screen_->Flush();
    }
    std::clearerr(stdin);
    std::string line;
    for (int c = 0; (c = std::getchar()) != EOF; line += static_cast<char>(c)) {
      if (c == '\n') return line;
    }
    if (line.empty() || std::ferror(stdin) != 0) return std::nullopt;
    return line;
  }

 private:
  Stream* screen_;
};

struct Libedit {
  template <typename Function>
  Function Find(const char* name) {
    void* address = library != nullptr ? dlsym(library, name) : nullptr;
    complete &= address != nullptr;
    return reinterpret_cast<Function>(address);
  }

  static void* Open() {
    for (const char* name : {"libedit.so.2", "libedit.so.0", "libedit.3.dylib"}) {
      if (void* library = dlopen(name, RTLD_LAZY)) return library;
    }
    return nullptr;
  }

  void* library = Open();
  bool complete = true;
#define VAULTQ_LOAD(name) decltype(&::name) name = Find<decltype(&::name)>(#name)  // NOLINT
  VAULTQ_LOAD(el_init);
  VAULTQ_LOAD(el_end);
  VAULTQ_LOAD(el_set);
  VAULTQ_LOAD(el_source);
  VAULTQ_LOAD(el_resize);
  VAULTQ_LOAD(el_gets);
  VAULTQ_LOAD(el_line);
  VAULTQ_LOAD(el_insertstr);
  VAULTQ_LOAD(el_deletestr);
  VAULTQ_LOAD(history_init);
  VAULTQ_LOAD(history_end);
  VAULTQ_LOAD(history);
#undef VAULTQ_LOAD
};

// Makes the file if need be, private like the notes that queries quote. Empty if that fails.
std::string HistoryFile() {
  const auto home = Environment("HOME");
  const auto state = Environment("XDG_STATE_HOME");
  if (!home && !state) return {};
  const std::string folder = state.value_or(home.value_or("") + "/.local/state") + "/vaultq";
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  std::string file = folder + "/history";
  const int descriptor = open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
  return descriptor >= 0 && close(descriptor) == 0 ? file : "";
}

std::string CommonPrefix(const std::vector<std::string>& texts) {
  const std::string& first = texts.front();
  std::size_t size = first.size();
  for (const std::string& text : texts) {
    size = std::min<std::size_t>(size, std::ranges::mismatch(first, text).in1 - first.begin());
  }
  return first.substr(0, CodePointStart(first, size));
}

void ListCandidates(const std::vector<std::string>& candidates, Stream& screen) {
  const std::size_t shown = std::min<std::size_t>(candidates.size(), 120);
  std::size_t width = 0;
  for (std::size_t i = 0; i < shown; ++i) width = std::max(width, DisplayWidth(candidates[i]) + 2);
  const std::size_t across = std::max<std::size_t>(1, screen.size().columns / width);
  for (std::size_t i = 0; i < shown; ++i) {
    screen.Write(i % across == 0 ? "\n"
                                 : std::string(width - DisplayWidth(candidates[i - 1]), ' '));
    screen.Write(candidates[i]);
  }
  if (shown < candidates.size()) {
    screen.Write("\nand " + std::to_string(candidates.size() - shown) + " more");
  }
  screen.Write("\n");
  screen.Flush();
}

class EditingReader final : public LineReader {
 public:
  EditingReader(const Libedit& libedit, Stream& screen, Completer completer)
      : lib_(libedit), screen_(screen), completer_(std::move(completer)) {
    active = this;
    // libedit decodes keys by the locale, and queries are UTF-8 whatever that is.
    std::setlocale(LC_CTYPE, "");
    if (nl_langinfo(CODESET) != std::string_view("UTF-8")) std::setlocale(LC_CTYPE, "C.UTF-8");

    history_ = lib_.history_init();
    lib_.history(history_, &event_, H_SETSIZE, 1000);
    lib_.history(history_, &event_, H_SETUNIQUE, 1);
    LoadHistory();

    editor_ = lib_.el_init("vaultq", stdin, stderr, stderr);
    lib_.el_set(editor_, EL_EDITOR, "emacs");
    lib_.el_set(editor_, EL_SIGNAL, 1);
    lib_.el_set(editor_, EL_HIST, lib_.history, history_);
    lib_.el_set(
        editor_, EL_PROMPT, +[](EditLine*) { return active->prompt_.data(); });
    lib_.el_set(
        editor_, EL_ADDFN, "complete", "Complete the word before the cursor",
        +[](EditLine*, int) { return active->Complete(); });
    for (const auto& [key, action] : {std::pair("^I", "complete"),
                                      {"^R", "em-inc-search-prev"},
                                      {"^W", "ed-delete-prev-word"},
                                      {"\\e[3~", "ed-delete-next-char"}}) {
      lib_.el_set(editor_, EL_BIND, key, action, nullptr);
    }
    lib_.el_source(editor_, nullptr);  // The user's ~/.editrc.
  }

  ~EditingReader() override {
    lib_.el_end(editor_);
    lib_.history_end(history_);
    active = nullptr;
  }

  std::optional<std::string> Read(std::string_view prompt) override {
    prompt_ = prompt;
    lib_.el_resize(editor_);
    // Otherwise the prompt appears while the terminal still echoes, and quick keys show twice.
    lib_.el_set(editor_, EL_PREP_TERM, 1);
    int size = 0;
    const char* text = lib_.el_gets(editor_, &size);
    if (text == nullptr || size <= 0) return std::nullopt;
    std::string line = text;
    if (line.ends_with('\n')) line.pop_back();
    return line;
  }

  // Reads the file again first, so that prompts in two terminals keep each other's entries.
  void Remember(const std::string& entry) override {
    LoadHistory();
    lib_.history(history_, &event_, H_ENTER, entry.c_str());
    if (!history_file_.empty()) lib_.history(history_, &event_, H_SAVE, history_file_.c_str());
  }

 private:
  void LoadHistory() {
    if (history_file_.empty()) return;
    lib_.history(history_, &event_, H_CLEAR);
    lib_.history(history_, &event_, H_LOAD, history_file_.c_str());
  }

  unsigned char Complete() {
    const LineInfo& line = *lib_.el_line(editor_);
    const std::string before(line.buffer, line.cursor);
    const auto [replaced, candidates] = completer_(before);
    if (candidates.empty()) return CC_ERROR;
    const std::string_view typed = std::string_view(before).substr(before.size() - replaced);
    const std::string common = CommonPrefix(candidates);
    if (candidates.size() > 1 && common.size() <= typed.size()) {
      ListCandidates(candidates, screen_);
      return CC_REDISPLAY;
    }
    lib_.el_deletestr(editor_, CountCodePoints(typed));
    lib_.el_insertstr(editor_, common.c_str());
    return CC_REFRESH;
  }

  static inline EditingReader* active = nullptr;  // For libedit's callbacks.

  Libedit lib_;
  Stream& screen_;
  Completer completer_;
  std::string history_file_ = HistoryFile();
  std::string prompt_;
  History* history_ = nullptr;
  HistEvent event_{};
  EditLine* editor_ = nullptr;
};

}  // namespace

std::unique_ptr<LineReader> LineReader::Plain(Stream* screen) {
  return std::make_unique<PlainReader>(screen);
}

std::unique_ptr<LineReader> LineReader::Editing(Stream& screen, Completer completer) {
  const Libedit libedit;
  if (!libedit.complete) return nullptr;
  return std::make_unique<EditingReader>(libedit, screen, std::move(completer));
}

}  // namespace vaultq::cli
