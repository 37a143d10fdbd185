package hewn

import (
	"io"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/input"
	"github.com/hewn3d/hewn/scene"
)

// format is a row of the table of formats. Each family adds its rows from a file of its own.
type format struct {
	name    string
	endings []string // in lower case, with the dot

	// sniff, if not nil, tells from the start of the content whether a file is of this format.
	sniff func(*input.File) likeness
	// read is nil for a format that is only written.
	read func(*opening, *input.File) (*scene.Scene, error)

	// A format that is written has one of these, by whether it holds just triangles.
	writeMesh  func(*saving, io.Writer, *geom.Mesh) error
	writeScene func(*saving, io.Writer, *scene.Scene) error
}

// likeness is how much a file's content looks like a format.
type likeness int

const (
	unlike likeness = iota
	// likely formats are tried when the format of the file's ending fails.
	likely
	// certain formats have their signature in the file, and win over its ending.
	certain
)

// when returns l if the condition holds.
func (l likeness) when(condition bool) likeness {
	if condition {
		return l
	}
	return unlike
}

// formats is sorted by name, and changes only while the package is initialised.
var formats []*format

func register(f format) {
	formats = append(formats, &f)
	slices.SortStableFunc(formats, func(a, b *format) int { return strings.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) })
}

func (f *format) reads() bool  { return f.read != nil }
func (f *format) writes() bool { return f.writeMesh != nil || f.writeScene != nil }

// Format describes a kind of file.
type Format struct {
	// Name is what people call it, such as "STL".
	Name string
	// Endings are those of its files' names, in lower case and with the dot.
	Endings []string
	// Reads and Writes tell whether [Open] and [Save] handle it.
	Reads, Writes bool
}

// Formats returns the kinds of file that Hewn knows, by name.
func Formats() []Format {
	all := make([]Format, len(formats))
	for i, f := range formats {
		all[i] = Format{f.name, slices.Clone(f.endings), f.reads(), f.writes()}
	}
	return all
}

// endingsThat lists, for a message, the endings of the formats that can do something.
func endingsThat(can func(*format) bool) string {
	var all []string
	for _, f := range formats {
		if can(f) {
			all = append(all, f.endings...)
		}
	}
	slices.Sort(all)
	return strings.Join(slices.Compact(all), " ")
}

// candidates returns the formats to try on a file, best first.
func candidates(file *input.File) []*format {
	var ranks [4][]*format
	for _, f := range formats {
		if !f.reads() {
			continue
		}
		content := unlike
		if f.sniff != nil {
			content = f.sniff(file)
		}
		switch named := slices.Contains(f.endings, file.Ending()); {
		case content == certain && named:
			return []*format{f}
		case content == certain:
			ranks[0] = append(ranks[0], f)
		case named && content == likely:
			ranks[1] = append(ranks[1], f)
		case named:
			ranks[2] = append(ranks[2], f)
		case content == likely:
			ranks[3] = append(ranks[3], f)
		}
	}
	if len(ranks[0]) == 0 && len(ranks[1]) > 0 {
		return ranks[1]
	}
	return slices.Concat(ranks[:]...)
}
