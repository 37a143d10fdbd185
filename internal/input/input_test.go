package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"":                                     "",
		"\xef\xbb\xbfa\r\nb\rc\r\r\nd\r\r":     "a\nb\nc\nd\n\n",
		"Gr\xf6\xdfe \x80 é":                   "Größe € é",
		"\xff\xfea\x00\x3d\xd8\x00\xde\r\x00":  "a😀\n",
		"\xfe\xff\x00a\xd8\x3d\x00b":           "a\ufffdb",
		"a\x00\xe9\x00":                        "aé",
		"\x00a\x00b":                           "ab",
		"\xff\xfe\x00\x00a\x00\x00\x00":        "a",
		"\x00\x00\xfe\xff\x00\x01\xf6\x00":     "😀",
		"padded\n\x1a\x00\x00\x00\x00\x00\x00": "padded\n",
	} {
		if got := string(Decode([]byte(data))); got != want {
			t.Errorf("%q is decoded as %q, want %q", data, got, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\x3d\xd8\r\x00"))
	f.Add([]byte("\xef\xbb\xbf\xe9\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text := Decode(data); !utf8.Valid(text) || bytes.ContainsRune(text, '\r') {
			t.Fatalf("got %q", text)
		}
		if safe := Safe(string(data)); !utf8.ValidString(safe) || strings.ContainsAny(safe, "\x1b\n\r\a\u009b\u202e") {
			t.Fatalf("got %q", safe)
		}
	})
}

func TestErrorsAndWarnings(t *testing.T) {
	var warnings []string
	f, _ := Read("é\x1b[2J\n.obj", strings.NewReader("one\r\ntwö x"), Options{Warn: func(w error) { warnings = append(warnings, w.Error()) }})
	if got, want := f.ErrorAt(9, "bad %s", "\a").Error(), `é\x1b[2J\n.obj:2:5: bad \a`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for i := range 4 * mostWarnings {
		f.Warnf(i/2+1, 0, "odd")
	}
	if len(warnings) != mostWarnings+1 || warnings[0] == warnings[1] || !strings.Contains(warnings[mostWarnings], "further") {
		t.Errorf("%d warnings, from %q", len(warnings), warnings[:2])
	}
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

func TestSizes(t *testing.T) {
	content := bytes.Repeat([]byte("0123456789"), 5000)
	packed := gzipped(content)
	for _, data := range [][]byte{content, packed} {
		f, err := Open("-", Options{Stdin: bytes.NewReader(data), Limits: Limits{Bytes: 50_000}})
		if err != nil || !bytes.Equal(f.Data, content) || f.Name != StdinName {
			t.Fatal(err)
		}
		if _, err := Read("a", bytes.NewReader(data), Options{Limits: Limits{Bytes: 49_999}}); !errors.Is(err, ErrLimit) {
			t.Errorf("one byte too many gives %v", err)
		}
	}
	if _, err := Read("a", bytes.NewReader(packed[:len(packed)-9]), Options{}); err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("a cut gzip gives %v", err)
	}
	if _, err := Read("a", bytes.NewReader(gzipped(make([]byte, freeExpansion+1))), Options{}); err == nil || !strings.Contains(err.Error(), `"compression"`) {
		t.Errorf("a gzip of zeros gives %v", err)
	}
}

// tree makes root/ with a model in it, beside a secret, and returns the path of root/.
func tree(t *testing.T) string {
	root := filepath.Join(t.TempDir(), "root")
	if err := os.CopyFS(filepath.Dir(root), fstest.MapFS{
		"secret": {Data: []byte("secret")}, "root/Models/main": {Data: []byte("main")},
		"root/Parts/Pie\u0300ce 1.STL": {Data: []byte("part")}, "root/lib/tool": {Data: []byte("tool")},
	}); err != nil {
		t.Fatal(err)
	}
	return root
}

func TestReferences(t *testing.T) {
	root := tree(t)
	t.Chdir(root)
	for name, options := range map[string]Options{"free": {}, "root": {Root: root}, "fs": {FS: os.DirFS(root)}} {
		main, err := Open(`Models\main`, options)
		if err != nil {
			t.Fatal(name, err)
		}
		part, err := main.Open(`..\parts\pièce 1.stl`)
		if err != nil || string(part.Data) != "part" || part.Ending() != ".stl" {
			t.Fatal(name, err)
		}
		if tool, err := main.Open("tool", "nowhere", "lib"); err != nil || string(tool.Data) != "tool" {
			t.Errorf("%s: the library gives %v", name, err)
		}
		if _, err := part.Open("../Models/./main"); !errors.Is(err, ErrCycle) {
			t.Errorf("%s: a cycle gives %v", name, err)
		}
		if _, err := main.Open("gone"); !errors.Is(err, fs.ErrNotExist) || err.Error() != `cannot read "gone": no such file` {
			t.Errorf("%s: a missing file gives %v", name, err)
		}
		if _, err := main.Open("../lib"); !errors.Is(err, errDirectory) {
			t.Errorf("%s: a directory gives %v", name, err)
		}
		if all := main.Dependencies(); len(main.job.loaded) != 3 || !slices.Contains(all, "Models/gone") || !slices.Contains(all, "lib/tool") {
			t.Errorf("%s: the dependencies are %q", name, all)
		}
	}
}

func TestConfinement(t *testing.T) {
	root := tree(t)
	secret := filepath.Join(filepath.Dir(root), "secret")
	for link, target := range map[string]string{"up": "../../secret", "absolute": secret, "Dir": "../..", "inside": "../lib", "loop": "loop"} {
		if err := os.Symlink(target, filepath.Join(root, "Models", link)); err != nil {
			t.Skip(err)
		}
	}
	for name, options := range map[string]Options{"root": {Root: root}, "fs": {FS: os.DirFS(root)}} {
		main, err := Open("Models/main", options)
		if err != nil {
			t.Fatal(name, err)
		}
		for _, reference := range []string{"../../secret", `..\..\secret`, secret, "up", "absolute", "Dir/secret", "../../gone"} {
			if _, err := main.Open(reference); !errors.Is(err, ErrOutside) {
				t.Errorf("%s: %s gives %v", name, reference, err)
			}
		}
		for _, reference := range []string{"UP", "dir/SECRET", "loop", "secret"} {
			if _, err := main.OpenAsset(reference); err == nil {
				t.Errorf("%s: %s is read", name, reference)
			}
		}
		if _, err := main.Open("secret", filepath.Dir(root)); err == nil {
			t.Errorf("%s: a library outside is read", name)
		}
		if _, err := main.Open("inside/tool"); err != nil {
			t.Errorf("%s: a link that stays inside gives %v", name, err)
		}
		if _, err := Open(secret, options); !errors.Is(err, ErrOutside) {
			t.Errorf("%s: opening the secret itself gives %v", name, err)
		}
	}
}

func TestLimitsOnReferences(t *testing.T) {
	files := fstest.MapFS{"a": {}, "b": {}, "c": {}}
	for _, limits := range []Limits{{Files: 1}, {Nesting: 1}} {
		a, _ := Open("a", Options{FS: files, Limits: limits})
		b, err := a.Open("b")
		if err != nil {
			t.Fatal(err)
		}
		if _, err := b.Open("c"); !errors.Is(err, ErrLimit) {
			t.Errorf("%+v gives %v", limits, err)
		}
	}
}
