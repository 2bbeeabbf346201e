// Completion scripts. Each finds the command word, then offers that command's options and values.
#include <fmt/core.h>

#include "engine/cli/usage/manual.h"

namespace vaultq::cli {
namespace {

// The parts that come from the definitions are marked @NAME@.
constexpr std::string_view kBashScript = R"sh(# bash completion for vaultq
_vaultq() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local command='' options='' choices='' paths='' i
  # Bash splits --option=value into three words.
  if [[ $previous == = ]]; then previous=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if [[ $current == = ]]; then current=''; fi
  for ((i = 1; i < COMP_CWORD; i++)); do
    case ${COMP_WORDS[i]} in
      @VALUE_OPTIONS@) if [[ ${COMP_WORDS[++i]} == = ]]; then ((i++)); fi ;;
      -*) ;;
      *) command=${COMP_WORDS[i]} && break ;;
    esac
  done
  if [[ -z $command ]]; then choices='@COMMANDS@'; fi
  case $command in
@CASES@  esac
  if [[ -n $paths ]]; then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen "$paths" -- "$current")
  else
    if [[ $current == -* ]]; then choices=$options; fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
  fi
}
complete -F _vaultq vaultq
)sh";

constexpr std::string_view kZshScript = R"sh(#compdef vaultq
_vaultq() {
  local command i
  for ((i = 2; i < CURRENT; i++)); do
    case $words[i] in
      (@VALUE_OPTIONS@) ((i++)) ;;
      (-*) ;;
      (*) command=$words[i]; break ;;
    esac
  done
  local -a commands=(
@COMMANDS@  )
  case $command in
@CASES@  esac
}
if [[ $funcstack[1] == _vaultq ]]; then _vaultq "$@"; else compdef _vaultq vaultq; fi
)sh";

constexpr std::string_view kFishScript = R"sh(# fish completion for vaultq
# Whether the command is among the arguments; '' is none yet, and a query counts as the default.
function __vaultq_using
    set -l words (commandline -opc)[2..]
    while set -q words[1]; and string match -q -- '-*' $words[1]
        contains -- $words[1] @VALUE_OPTIONS@; and set -e words[1]
        set -e words[1]
    end
    contains -- "$words[1]" '' @COMMANDS@; or set words @DEFAULT@
    contains -- "$words[1]" $argv
end
complete -c vaultq -f
@CASES@)sh";

std::string Fill(std::string_view script, std::initializer_list<Term> parts) {
  std::string text(script);
  for (const Term& part : parts) text.replace(text.find(part.name), part.name.size(), part.meaning);
  return text;
}

// Single quotes that all three shells read alike.
std::string Quoted(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string Spellings(const Option& option, std::string_view separator) {
  if (option.letter == 0) return fmt::format("--{}", option.name);
  return fmt::format("--{}{}-{}", option.name, separator, option.letter);
}

std::string ValueOptions(std::string_view separator) {
  std::string text;
  for (const Option& option : Options()) {
    if (option.value.empty()) continue;
    text.append(text.empty() ? "" : separator).append(Spellings(option, separator));
  }
  return text;
}

std::string CommandNames() {
  std::vector<std::string_view> names;
  for (const Command& command : Commands()) names.push_back(command.name);
  return Join(names, " ");
}

// The default command goes last, where it catches a query as well as its own name.
template <typename BodyOf>
std::string Cases(BodyOf body_of) {
  std::string cases;
  for (const Command& command : Commands().subspan(1)) {
    cases += fmt::format("    ({})\n{}      ;;\n", command.name, body_of(command));
  }
  return cases + fmt::format("    (*)\n{}      ;;\n", body_of(Commands().front()));
}

std::string BashAction(ValueKind kind, const Command& command) {
  if (kind == ValueKind::kFile) return "paths=-f";
  if (kind == ValueKind::kFolder) return "paths=-d";
  return "choices=" + Quoted(Join(Choices(kind, command), " "));
}

std::string BashCase(const Command& command) {
  std::string names;
  std::string values;
  for (const Option& option : Options()) {
    if (!command.Takes(option)) continue;
    names.append(names.empty() ? "--" : " --").append(option.name);
    if (option.value.empty()) continue;
    values += fmt::format("        {}) {} ;;\n", Spellings(option, " | "),
                          BashAction(option.kind, command));
  }
  if (command.operand_kind != ValueKind::kText) {
    values += fmt::format("        *) {} ;;\n", BashAction(command.operand_kind, command));
  }
  return fmt::format("      options='{}'\n      case $previous in\n{}      esac\n", names, values);
}

std::string ZshAction(ValueKind kind, const Command& command) {
  if (kind == ValueKind::kFile) return "_files";
  if (kind == ValueKind::kFolder) return "_files -/";
  const Names choices = Choices(kind, command);
  return choices.empty() ? " " : fmt::format("({})", Join(choices, " "));
}

std::string ZshCase(const Command& command) {
  std::string text = "      _arguments -s -S '1:command:{_describe command commands}'";
  const auto add = [&text](const std::string& spec) { text += " \\\n        " + Quoted(spec); };
  if (command.operand_kind != ValueKind::kText) {
    add(fmt::format("2:{}:{}", command.operand, ZshAction(command.operand_kind, command)));
  } else if (!command.operand.empty()) {
    // A hint that shows for any word would keep options from being completed.
    add(fmt::format("2: :_guard \"^-*\" \"{}\"", command.operand));
  }
  for (const Option& option : Options()) {
    if (!command.Takes(option)) continue;
    const bool is_flag = option.value.empty();
    std::string rest = fmt::format("[{}]", option.summary);
    if (!is_flag) rest += fmt::format(":{}:{}", option.value, ZshAction(option.kind, command));
    add(fmt::format("*--{}{}{}", option.name, is_flag ? "" : "=", rest));
    if (option.letter != 0) add(fmt::format("-{}{}{}", option.letter, is_flag ? "" : "+", rest));
  }
  return text + "\n";
}

std::string FishAction(ValueKind kind, const Command& command) {
  if (kind == ValueKind::kFile) return "-F";
  if (kind == ValueKind::kFolder) return "-f -a '(__fish_complete_directories)'";
  return "-f -a " + Quoted(Join(Choices(kind, command), " "));
}

std::string FishRules(const Command& command) {
  std::string text = fmt::format("complete -c vaultq -n '__vaultq_using \"\"' -a {} -d {}\n",
                                 command.name, Quoted(command.summary));
  const std::string rule = fmt::format("complete -c vaultq -n '__vaultq_using {}{}'", command.name,
                                       &command == Commands().data() ? " \"\"" : "");
  if (command.operand_kind != ValueKind::kText) {
    text += fmt::format("{} {}\n", rule, FishAction(command.operand_kind, command));
  }
  for (const Option& option : Options()) {
    if (!command.Takes(option)) continue;
    text += fmt::format("{} -l {} -d {}", rule, option.name, Quoted(option.summary));
    if (option.letter != 0) text += fmt::format(" -s {}", option.letter);
    if (!option.value.empty()) text += " -r " + FishAction(option.kind, command);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string CompletionScript(std::string_view shell) {
  if (shell == "bash") {
    return Fill(kBashScript, {{"@VALUE_OPTIONS@", ValueOptions(" | ")},
                              {"@COMMANDS@", CommandNames()},
                              {"@CASES@", Cases(BashCase)}});
  }
  std::string lines;
  if (shell == "zsh") {
    for (const Command& command : Commands()) {
      lines += fmt::format("    {}\n", Quoted(fmt::format("{}:{}", command.name, command.summary)));
    }
    return Fill(kZshScript, {{"@VALUE_OPTIONS@", ValueOptions("|")},
                             {"@COMMANDS@", lines},
                             {"@CASES@", Cases(ZshCase)}});
  }
  for (const Command& command : Commands()) lines += FishRules(command);
  return Fill(kFishScript, {{"@VALUE_OPTIONS@", ValueOptions(" ")},
                            {"@COMMANDS@", CommandNames()},
                            {"@DEFAULT@", Commands().front().name},
                            {"@CASES@", lines}});
}

}  // namespace vaultq::cli
