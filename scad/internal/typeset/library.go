// Package typeset finds fonts by name and turns a line of text into outlines.
package typeset

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
)

// DefaultFamily is the font of a text that names none.
const DefaultFamily = "Liberation Sans"

// relatives lists families with the same metrics, which stand in for each other, and the generic
// names that mean them.
var relatives = [][]string{
	{"liberationsans", "arial", "arimo", "helvetica", "sans", "sansserif"},
	{"liberationserif", "timesnewroman", "tinos", "times", "serif"},
	{"liberationmono", "couriernew", "cousine", "courier", "mono", "monospace"},
}

// Library is the fonts that one model can use. It is not safe for concurrent use.
type Library struct {
	folders []string
	// unread holds the font files in the folders whose names have not been looked at yet.
	unread  []string
	entries []*entry
	found   map[string]match

	snapshot *input.Snapshot
	model    string
}

type match struct {
	face  *Face
	exact bool
}

// entry is one font, in a file or in memory. Its names are folded.
type entry struct {
	path  string
	data  []byte
	index int
	// names holds pairs of family and style: a font may have a second pair for older programs.
	names [][2]string
	face  *Face
}

// SystemFolders returns the folders in which this operating system keeps fonts.
func SystemFolders() []string {
	folders := filepath.SplitList(os.Getenv("OPENSCAD_FONT_PATH"))
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return append(folders, filepath.Join(os.Getenv("WINDIR"), "Fonts"), filepath.Join(os.Getenv("LOCALAPPDATA"), `Microsoft\Windows\Fonts`),
			filepath.Join(os.Getenv("ProgramFiles"), `OpenSCAD\fonts`))
	case "darwin":
		return append(folders, filepath.Join(home, "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts",
			"/Applications/OpenSCAD.app/Contents/Resources/fonts")
	}
	return append(folders, filepath.Join(home, ".fonts"), filepath.Join(home, ".local/share/fonts"), "/usr/local/share/fonts", "/usr/share/fonts")
}

// NewLibrary returns a library of the fonts in the folders, which it reads only as far as needed.
func NewLibrary(folders []string) *Library {
	return &Library{folders: folders, found: map[string]match{}}
}

// Add adds the fonts in a file's content. They come before those in the folders.
func (l *Library) Add(data []byte) error {
	fonts, err := sfnt.ParseCollection(data)
	if err != nil {
		return err
	}
	return l.catalogue(fonts, entry{data: data})
}

func (l *Library) catalogue(fonts *sfnt.Collection, from entry) error {
	for i := range fonts.NumFonts() {
		font, err := fonts.Font(i)
		if err != nil {
			return err
		}
		e := from
		e.index = i
		name := func(id sfnt.NameID) string {
			text, _ := font.Name(nil, id)
			return fold(text)
		}
		e.names = [][2]string{{name(sfnt.NameIDFamily), name(sfnt.NameIDSubfamily)}}
		if family := name(sfnt.NameIDTypographicFamily); family != "" {
			e.names = append(e.names, [2]string{family, name(sfnt.NameIDTypographicSubfamily)})
		}
		l.entries = append(l.entries, &e)
	}
	return nil
}

// fold drops what does not tell names apart.
func fold(name string) string {
	return strings.ToLower(strings.NewReplacer(" ", "", "-", "", "_", "", `\`, "").Replace(name))
}

// read catalogues the files in the folders whose folded names start with a prefix. Broken ones are
// passed over.
func (l *Library) read(prefix string) {
	for _, folder := range l.folders {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error {
			if slices.Contains([]string{".ttf", ".otf", ".ttc"}, strings.ToLower(filepath.Ext(path))) {
				l.unread = append(l.unread, path)
			}
			return nil
		})
	}
	l.folders = nil
	l.unread = slices.DeleteFunc(l.unread, func(path string) bool {
		if !strings.HasPrefix(fold(filepath.Base(path)), prefix) {
			return false
		}
		if file, err := os.Open(path); err == nil {
			if fonts, err := sfnt.ParseCollectionReaderAt(file); err == nil {
				_ = l.catalogue(fonts, entry{path: path})
			}
			file.Close()
		}
		return true
	})
}

// Find returns the font with a name such as "Liberation Sans:style=Bold Italic". If there is no such
// family, it returns a stand-in and false.
func (l *Library) Find(name string) (face *Face, found bool) {
	m, known := l.found[name]
	if !known {
		m = l.recall(name)
		l.found[name] = m
	}
	return m.face, m.exact
}

func (l *Library) search(name string) match {
	parts := strings.Split(fold(name), ":")
	style := ""
	for _, part := range parts[1:] {
		style += part[strings.IndexByte(part, '=')+1:]
	}
	if parts[0] == "" {
		parts[0] = fold(DefaultFamily)
	}
	families := strings.Split(parts[0], ",")
	for _, group := range relatives {
		if slices.Contains(group, families[0]) {
			families = append(families, group...)
		}
	}
	for i, family := range append(families, relatives[0]...) {
		// Most files are named after their family, which saves opening all the others.
		for _, prefix := range []string{family, ""} {
			l.read(prefix)
			if face := l.best(family, style); face != nil {
				return match{face, i < len(families)}
			}
		}
	}
	builtIn := &entry{data: goregular.TTF}
	if strings.Contains(style, "bold") {
		builtIn.data = gobold.TTF
	}
	return match{builtIn.load(), families[0] == "go"}
}

// best returns the font of a family whose style is nearest, or nil.
func (l *Library) best(family, style string) *Face {
	var best *entry
	least := 0
	for _, e := range l.entries {
		for _, names := range e.names {
			if distance := styleDistance(style, names[1]); names[0] == family && (best == nil || distance < least) {
				best, least = e, distance
			}
		}
	}
	if best == nil {
		return nil
	}
	return best.load()
}

var plainWords = strings.NewReplacer("regular", "", "normal", "", "book", "", "roman", "", "oblique", "italic")

func styleDistance(a, b string) (distance int) {
	a, b = plainWords.Replace(a), plainWords.Replace(b)
	if a == b {
		return 0
	}
	for _, word := range []string{"bold", "italic", "light", "condensed"} {
		if strings.Contains(a, word) != strings.Contains(b, word) {
			distance += 100
		}
	}
	return distance + 1 + len(b)
}

// load returns the entry's font, or nil if it cannot be read.
func (e *entry) load() *Face {
	if e.face != nil {
		return e.face
	}
	if e.data == nil {
		e.data, _ = os.ReadFile(e.path) // without data, parsing fails
	}
	fonts, err := sfnt.ParseCollection(e.data)
	if err != nil {
		return nil
	}
	font, err := fonts.Font(e.index)
	if err != nil {
		return nil
	}
	e.face = &Face{from: e, font: font, lineHeight: lineHeight(e.data)}
	return e.face
}

// lineHeight returns the typographic ascent plus descent in font units, or 0 if the file has none.
func lineHeight(data []byte) float64 {
	word := func(at int) int {
		if at+2 > len(data) {
			return 0
		}
		return int(data[at])<<8 | int(data[at+1])
	}
	for i := range word(4) {
		if record := 12 + 16*i; record < len(data) && bytes.HasPrefix(data[record:], []byte("OS/2")) {
			table := word(record+8)&0x7fff<<16 | word(record+10)
			return float64(int16(word(table+68))) - float64(int16(word(table+70)))
		}
	}
	return 0
}
