// The installed files, the .deb, and what is generated from the command line's definitions.
#include "build/build_support.h"

namespace lintex::test {
namespace {

using Installed = Build;

TEST_F(Installed, ThePackageWorksAloneAndNamesWhatItLoads) {
  SKIP_IF_SANITIZED();
  for (const char* tool : {"cpack", "dpkg-shlibdeps", "file", "ninja"}) REQUIRE_TOOL(tool);
  Do(R"(cpack --config "${lintex%/bin/lintex}/CPackConfig.cmake" -B packed; dpkg-deb --extract packed/lintex_*.deb root)");
  EXPECT_THAT(
      FilesBelow(dir / "root/usr/share"),
      testing::IsSupersetOf({"man/man1/lintex.1", "bash-completion/completions/lintex",
                             "zsh/vendor-completions/_lintex", "fish/vendor_completions.d/lintex.fish",
                             "doc/lintex/docs/pipelines.md", "lintex/slurm-convert.sh"}));
  // The checkout and the build folder are still there, but nothing installed can lead to them.
  EXPECT_EQ(Do(R"(grep -rlF -e"$checkout"/{include,cmake} -e"${lintex%/bin/lintex}"/{lib,bin} root || true)"),
            "");

  Do(R"("$checkout/tests/build/try_installed.sh" "$PWD/root/usr" trial; $lintex convert trial/art -o direct)");
  ExpectSameOutputs("trial/cooked", "direct");

  // Of each library that a program names, dpkg knows the package.
  const std::string loaded = Do(R"sh(
    find root -type f \( -path '*/bin/*' -o -path '*/libexec/*' -o -name '*.so.*' \) -exec readelf -d {} + |
      sed -n "s|.*(NEEDED).*\[\(.*\)\]|*/lib/$(gcc -dumpmachine)/\1|p" | sort -u | xargs dpkg-query -S |
      cut -d: -f1 | sort -u)sh");
  EXPECT_THAT(loaded, HasSubstr("libopenimageio"));
  EXPECT_EQ(Do("dpkg-deb --field packed/lintex_*.deb Depends | tr , '\\n' | awk '{ print $1 }' | sort -u"),
            loaded);
}

using Scripts = Build;

TEST_F(Scripts, KeepOutputInALogAndShowItsEndOnFailure) {
  const std::string start = R"(export LINTEX_BUILD_DIR=$PWD/b; source "$checkout/scripts/common.sh"; )";
  const RunResult good = Shell(start + "logged seq 500");
  EXPECT_EQ(good.out + good.err, "");
  EXPECT_THAT(ReadText(dir / "b/setup.log"), testing::EndsWith("\n500\n"));
  const RunResult bad = Shell(start + "logged sh -c 'seq 500; exit 3'; echo went on");
  EXPECT_EQ(bad.exit_code, 3);
  EXPECT_THAT(bad.err,
              testing::AllOf(HasSubstr("\n500\n"), Not(HasSubstr("\n100\n")), HasSubstr("b/setup.log")));
}

class Manuals : public Build {
 protected:
  // Such as "ramp make", found by asking for help.
  FileNames Commands(const std::string& above = "") const {
    FileNames found;
    const std::string names = Do(fmt::format(
        "$lintex {} --help | sed -n '/^Subcommands:/,/^$/s/^  \\([a-z][a-z]*\\).*/\\1/p'", above));
    for (const std::string_view name : Split(Trim(names), '\n')) {
      if (name.empty()) return {above};
      for (const std::string& command : Commands(std::string(Trim(above + ' ' + std::string(name)))))
        found.push_back(command);
    }
    return found;
  }

  // Its long options, sorted, on a line each.
  std::string OptionsOf(const std::string& command) const {
    return Do(fmt::format("$lintex {} --help | sed -n 's/^  \\(-.,\\)\\?\\(--[a-z0-9-]*\\).*/\\2/p' | sort",
                          command));
  }

  // `complete` prints what a shell offers for a line.
  template <typename Complete>
  void ExpectCompletions(const Complete& complete) const {
    EXPECT_EQ(complete("conv"), "convert\n");
    EXPECT_EQ(complete("ramp ma"), "make\n");
    EXPECT_EQ(complete("convert in --wrap m"), "mirror\n");
    EXPECT_EQ(complete("generate z"), "zsh\n");
    for (const std::string command : {"convert", "merge", "ramp make"})
      EXPECT_EQ(complete(command + " --"), OptionsOf(command));
  }
};

TEST_F(Manuals, EveryCommandHasExamplesAndAllItsOptionsInTheManPage) {
  REQUIRE_TOOL("groff");
  const RunResult page = Shell("$lintex generate man | groff -man -ww -Tascii -P-cbou -rLL=200n");
  EXPECT_EQ(page.err, "");
  EXPECT_THAT(Do("$lintex --help"), HasSubstr("Examples:\n  lintex "));
  const FileNames commands = Commands();
  EXPECT_THAT(commands, testing::IsSupersetOf({"convert", "merge", "ramp make"}));
  for (const std::string& command : commands) {
    EXPECT_THAT(Do("$lintex " + command + " --help"), HasSubstr("Examples:\n  lintex " + command));
    const size_t start = page.out.find("\n   lintex " + command);
    ASSERT_NE(start, std::string::npos) << command;
    const std::string section =
        page.out.substr(start, page.out.find("\n   lintex ", start + 1) - start) + "--help";
    const std::string options = OptionsOf(command);
    for (const std::string_view option : Split(options, '\n'))
      EXPECT_THAT(section, HasSubstr(std::string(option))) << command;
  }
}

TEST_F(Manuals, BashCompletes) {
  ExpectCompletions([&](const std::string& line) {
    return Do(fmt::format(
        R"(source <($lintex generate bash); COMP_WORDS=(lintex {}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
                             _lintex; printf '%s\n' "${{COMPREPLY[@]}}" | sort)",
        line));
  });
}

TEST_F(Manuals, FishCompletes) {
  REQUIRE_TOOL("fish");
  ExpectCompletions([&](const std::string& line) {
    return Do(fmt::format(R"($lintex generate fish >c.fish; unset ${{!XDG_@}}
                             HOME=$PWD PATH=${{lintex%/*}}:$PATH fish --no-config -c 'source c.fish; complete -C "lintex {}"' | cut -f1 | sort)",
                          line));
  });
}

// Zsh completes only on a terminal. Each line is typed with a Tab, and then run by a stand-in for lintex.
TEST_F(Manuals, ZshCompletes) {
  REQUIRE_TOOL("zsh");
  dir.Write("typist.zsh", R"(zmodload zsh/zpty
    zpty shell zsh -f
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD; lintex() { echo $@ >>typed }'
    for line in conv 'ramp ma' 'convert in --wrap m' 'convert --depfile-t' 'merge typi'; zpty -w shell "lintex $line"$'\t'
    zpty -w shell exit
    while zpty -r shell line; do :; done)");
  EXPECT_EQ(Do("$lintex generate zsh >_lintex; TERM=vt100 timeout 60 zsh -f typist.zsh; cat typed"),
            "convert\nramp make\nconvert in --wrap mirror\nconvert --depfile-target\nmerge typist.zsh\n");
}

}  // namespace
}  // namespace lintex::test
