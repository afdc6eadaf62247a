#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/replace.hpp>

#include "cli/flags/flags.hpp"

namespace lamprey::cli {
namespace {

constexpr std::string_view kManPage = R"(.TH LAMPREY 1 "" "lamprey" "User Commands"
.SH NAME
lamprey \- run lambda Prolog programs, and compare reduction strategies
.SH SYNOPSIS
.B lamprey
.RI [ COMMAND ]
.RI [ FLAG ]...
.RI [ FILE ]
.br
.B lamprey run
.RI [ FLAG ]...
.I FILE
.B \-\-
.RI [ ARGUMENT ]...
.SH DESCRIPTION
{summary}
With no command it starts the top level, where
.B :help
lists what can be typed.
.SH COMMANDS
{commands}.SH OPTIONS
{flags}.TP
.BR \-\-help ", " \-\-version
Show the usage of a command, or the version.
.SH EXIT STATUS
0 if every goal had an answer; 1 if some goal had none; 2 for bad usage, or a program or goal that was
refused; 3 for a run-time error or a limit.
.SH ENVIRONMENT
.TP
.B TJPATH
More folders to find modules in, separated by colons.
.TP
.B NO_COLOR
Turns colour off.
.TP
.B LAMPREY_HISTORY
The history file of the top level, in place of ~/.lamprey_history.
.SH SEE ALSO
The manual, in /usr/share/doc/lamprey.
)";

std::string roff(std::string_view plain) {
  std::string text(plain);
  for (const auto& [from, to] :
       {std::pair{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"λ", "\\(*l"}})
    boost::replace_all(text, from, to);
  return text;
}

}  // namespace

std::string man_page() {
  std::string commands;
  for (const Subcommand& command : subcommands()) {
    commands += fmt::format(".TP\n.B {}\n{}:\n.br\nlamprey {}\n", command.name,
                            roff(command.summary), roff(command.example));
  }
  std::string options;
  for (const Flag& flag : flags()) {
    const std::vector<std::string> takers = split(flag.commands, " ");
    options += fmt::format(
        ".TP\n\\fB{}\\fP \\fI{}\\fP\n{}.{}\n", fmt::join(split(roff(flag.names), ","), ", "),
        roff(flag.value_text()), roff(flag.help),
        takers.size() < subcommands().size() ? fmt::format(" For {}.", fmt::join(takers, ", "))
                                             : "");
  }
  return fmt::format(kManPage, fmt::arg("summary", roff(kSummary)), fmt::arg("commands", commands),
                     fmt::arg("flags", options));
}

}  // namespace lamprey::cli
