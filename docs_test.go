package hewn_test

import (
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// page is a Markdown file, split at its fences.
type page struct {
	prose  []string
	blocks []codeBlock
}

type codeBlock struct {
	language string
	lines    []string
}

func readPage(t *testing.T, name string) page {
	t.Helper()
	text, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	var p page
	fenced := false
	for line := range strings.Lines(string(text)) {
		line = strings.TrimRight(line, "\r\n")
		language, fence := strings.CutPrefix(line, "```")
		switch {
		case fence && fenced:
			fenced = false
		case fence:
			fenced = true
			p.blocks = append(p.blocks, codeBlock{language: language})
		case fenced:
			last := &p.blocks[len(p.blocks)-1]
			last.lines = append(last.lines, line)
		default:
			p.prose = append(p.prose, line)
		}
	}
	return p
}

var (
	headingPattern  = regexp.MustCompile(`^#+ (.*)`)
	notInAnchor     = regexp.MustCompile(`[^\pL\pN _-]`)
	codeSpanPattern = regexp.MustCompile("`[^`]*`")
	linkPattern     = regexp.MustCompile(`\]\(([^)]+)\)`)
	fileNamePattern = regexp.MustCompile(`^(?://|#) (\w+\.\w+)$`)
)

// hasAnchor tells whether a heading has this anchor, as GitHub derives it.
func (p page) hasAnchor(anchor string) bool {
	return slices.ContainsFunc(p.prose, func(line string) bool {
		heading := headingPattern.FindStringSubmatch(line)
		return heading != nil && anchor == strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-")
	})
}

func (p page) links() []string {
	var links []string
	for _, line := range p.prose {
		for _, link := range linkPattern.FindAllStringSubmatch(codeSpanPattern.ReplaceAllString(line, ""), -1) {
			links = append(links, link[1])
		}
	}
	return links
}

func TestLinksInTheManualResolve(t *testing.T) {
	var files []string
	err := filepath.WalkDir("docs", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	linked := map[string]bool{}
	for _, name := range append([]string{"README.md", "CONTRIBUTING.md", "bench/README.md"}, files...) {
		if filepath.Ext(name) != ".md" {
			continue
		}
		for _, link := range readPage(t, name).links() {
			address, err := url.Parse(link)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			if address.IsAbs() {
				continue
			}
			target := name
			if address.Path != "" {
				target = filepath.Join(filepath.Dir(name), address.Path)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", name, link)
			} else if address.Fragment != "" && !readPage(t, target).hasAnchor(address.Fragment) {
				t.Errorf("%s links to %s, which is no heading", name, link)
			}
		}
	}
	for _, name := range files {
		if !linked[name] {
			t.Errorf("nothing links to %s", name)
		}
	}
}

// Each page is followed from top to bottom in a folder of its own. A block whose first line is a
// comment with just a file's name is saved as that file.
func TestCommandsInTheManualRun(t *testing.T) {
	programs := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-o", programs, "./cmd/hewn").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for name, inClone := range map[string]bool{"README.md": true, "docs/tutorial.md": false} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			if inClone {
				if err := os.CopyFS(filepath.Join(folder, "scenes"), os.DirFS("scenes")); err != nil {
					t.Fatal(err)
				}
			}
			commands := 0
			for _, block := range readPage(t, name).blocks {
				block.save(t, folder)
				for _, args := range block.commands() {
					runQuickly(t, filepath.Join(programs, "hewn"), folder, args)
					commands++
				}
			}
			if commands == 0 {
				t.Error("found no commands")
			}
		})
	}
}

func (b codeBlock) save(t *testing.T, folder string) {
	t.Helper()
	name := fileNamePattern.FindStringSubmatch(b.lines[0])
	if name == nil {
		return
	}
	if err := os.WriteFile(filepath.Join(folder, name[1]), []byte(strings.Join(b.lines, "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
}

// commands returns the arguments of each line of a shell block that runs hewn. It knows no quoting.
func (b codeBlock) commands() [][]string {
	if b.language != "sh" {
		return nil
	}
	var commands [][]string
	for _, line := range b.lines {
		line, _, _ = strings.Cut(line, " #")
		for _, program := range []string{"hewn ", "go run ./cmd/hewn "} {
			if args, ok := strings.CutPrefix(line, program); ok {
				commands = append(commands, strings.Fields(args))
			}
		}
	}
	return commands
}

// runQuickly makes pictures small, and only measures what would be shown in a window.
func runQuickly(t *testing.T, program, folder string, args []string) {
	t.Helper()
	switch args[0] {
	case "render":
		args = append(args, "--size", "32x24")
	case "view":
		args[0] = "measure"
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	out, err := command.CombinedOutput()
	if err != nil || strings.Contains(string(out), "warning") {
		t.Errorf("hewn %s: %v\n%s", strings.Join(args, " "), err, out)
	}
}
