package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/cmd/internal/cli"
)

// flagsIn returns the flags that a text's lines list, sorted. A line's list is the first group of a pattern.
func flagsIn(text, pattern string) (flags []string) {
	for _, line := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		// --[no-]ground and --ortho/perspective each stand for two flags.
		list := regexp.MustCompile(`--\[no-\]([a-z-]+)`).ReplaceAllString(strings.ReplaceAll(line[1], "/", ", --"), "--$1, --no-$1")
		for _, flag := range regexp.MustCompile("(?:^|[ `])(--?[a-zA-Z][a-z-]*)").FindAllStringSubmatch(list, -1) {
			flags = append(flags, flag[1])
		}
	}
	slices.Sort(flags)
	return slices.Compact(flags)
}

func TestTheReferenceListsTheCommandsAndFlagsOfHelp(t *testing.T) {
	const inHelp, inTable = `(?m)^(?:  |      )((?:-\w, )?--\S+)`, "(?m)^\\| (`-.*?) \\|"
	common := flagsIn(runHewn(t, "--help").stdout, inHelp)
	want := map[string][]string{"Every command": common}
	var add func(name string)
	add = func(name string) {
		help := runHewn(t, strings.Fields(name+" --help")...).stdout
		subcommands := regexp.MustCompile(`(?m)^  (`+name+` \w+)  `).FindAllStringSubmatch(help, -1)
		for _, subcommand := range subcommands {
			add(subcommand[1])
		}
		if subcommands == nil {
			want[name] = slices.DeleteFunc(flagsIn(help, inHelp), func(flag string) bool { return slices.Contains(common, flag) })
		}
	}
	for _, c := range commands {
		add(c.name)
	}
	var help strings.Builder
	viewer := new(cli.ViewerFlags).Parser()
	viewer.Stdout = &help
	viewer.Exit = func(int) {}
	if _, err := viewer.Parse([]string{"--help"}); err != nil {
		t.Fatal(err)
	}
	want[viewerProgram] = flagsIn(help.String(), inHelp)

	sections := strings.Split(mustRead(t, "../../docs/reference/command-line.md"), "\n## ")
	for _, section := range sections[1:] {
		name, text, _ := strings.Cut(section, "\n")
		flags, exists := want[name]
		if got := flagsIn(text, inTable); !exists || !slices.Equal(got, flags) {
			t.Errorf("the section %q lists\n%q\nbut --help has\n%q", name, got, flags)
		}
		if link := "(#" + strings.ReplaceAll(name, " ", "-") + ")"; name != "Every command" && name != viewerProgram && !strings.Contains(sections[0], link) {
			t.Errorf("the table of commands lacks %s", name)
		}
		delete(want, name)
	}
	for name := range want {
		t.Errorf("there is no section for %s", name)
	}
}
