package makerule

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestMakeReadsEveryNameAsItIs(t *testing.T) {
	version, _ := exec.Command("make", "--version").Output()
	if runtime.GOOS != "linux" || !strings.HasPrefix(string(version), "GNU Make") {
		t.Skip("this needs GNU make, and a file system that takes any name")
	}
	names := []string{"a;echo b", "a (1).scad", "$(info x).scad", "a:=b", "a+=b", "a::b", "a&:b", "größe", `a\b`, "~root", "./~", "define", "include", "export", "-lm", "a[x]b"}
	const marks = " !\"#$%&'()*+,-:;<=>?@[]^`{|}~"
	for _, mark := range strings.Split(marks, "") {
		names = append(names, "a"+mark+"b", mark+"a", mark+mark+"a", "a"+mark+"; =:|#$b")
		if mark != " " && mark != ")" {
			names = append(names, "a"+mark)
		}
	}
	for _, name := range names {
		t.Chdir(t.TempDir())
		for _, file := range []string{name, "axb", "in"} { // a wildcard would match axb
			if err := os.WriteFile(file, nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		for _, c := range [][2]string{{name, "in"}, {"out", name}} {
			rule, err := Format(c[:1], []string{c[1], "gone", c[1]})
			if err != nil {
				t.Fatal(err)
			}
			program := exec.Command("make", "-rBs", "-f", "-")
			goal, _ := quote(c[0], false)
			program.Stdin = strings.NewReader("all : " + goal + "\n" + rule + "\t@:$(info <$@> <$+>)\n")
			got, err := program.CombinedOutput()
			if want := strings.ReplaceAll(fmt.Sprintf("<%s> <%s>\n", c[0], c[1]), "./", ""); err != nil || string(got) != want {
				t.Errorf("make reads %q as %q, %v", rule, got, err)
			}
		}
	}
}

func TestNamesThatMakeCannotBeGiven(t *testing.T) {
	names := []string{"a\nb", "a\tb", "a ", "a(b)", ".PHONY", "./.IGNORE", "a%*"}
	if runtime.GOOS != "windows" {
		names = append(names, `a\`, `a\;b`)
	}
	for _, name := range names {
		if rule, err := Format([]string{name}, nil); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("%q", name)) {
			t.Errorf("%q gives %q, %v", name, rule, err)
		}
	}
}
