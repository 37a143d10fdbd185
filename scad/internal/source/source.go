// Package source finds and parses the files that a model refers to, and words its diagnostics.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"unicode/utf8"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

// maxWarnings keeps a broken library from burying everything else.
const maxWarnings = 200

// Set is the files of one model.
type Set struct {
	// Main is the model's own text.
	Main *syntax.Source
	// Fonts holds the font files that use statements named.
	Fonts []*input.File
	// Dialect is that of the run.
	Dialect *dialect.Dialect

	warn      func(error)
	top       *input.File
	libraries []string
	files     map[*syntax.Source]*input.File
	byPath    map[string]*syntax.Source
	parsed    map[*syntax.Source]*syntax.File
	assets    map[reference]*input.File
	warnings  int
	// refusal is the first include that a limit or the confinement forbade.
	refusal error
}

type reference struct {
	from *syntax.Source
	name string
}

// NewSet returns the set that starts from a model's main file, for one run. warn receives its warnings.
func NewSet(top *input.File, libraries []string, d *dialect.Dialect, warn func(error)) *Set {
	s := &Set{
		Dialect: d, warn: warn,
		top: top, libraries: libraries, files: map[*syntax.Source]*input.File{}, byPath: map[string]*syntax.Source{},
		parsed: map[*syntax.Source]*syntax.File{}, assets: map[reference]*input.File{},
	}
	s.Main = s.add(top)
	return s
}

func (s *Set) add(file *input.File) *syntax.Source {
	source := &syntax.Source{Name: file.Name, Text: string(text(file))}
	s.files[source], s.byPath[file.Path()] = file, source
	return source
}

// text returns a file's text. Bytes that are no UTF-8 stay as they are, because a model can tell.
func text(file *input.File) []byte {
	data := bytes.TrimRight(file.Data, "\x00\x1a")
	if utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return file.Text()
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// Start returns the first place in the main file.
func (s *Set) Start() syntax.Pos { return syntax.Pos{Source: s.Main, Line: 1, Column: 1} }

// Limits returns the limits in force.
func (s *Set) Limits() input.Limits { return s.top.Limits() }

// Snapshot returns the snapshot that the files are read by way of, or nil.
func (s *Set) Snapshot() *input.Snapshot { return s.top.Snapshot() }

// file returns the file that holds a place, or the main one for text from elsewhere.
func (s *Set) file(at syntax.Pos) *input.File {
	if file := s.files[at.Source]; file != nil {
		return file
	}
	return s.top
}

// Parse parses a source with all that it includes.
func (s *Set) Parse(source *syntax.Source) (*syntax.File, error) {
	file, err := syntax.Parse(source, s, s.Dialect.Is2025)
	if err != nil {
		s.Dialect.Doubt()
	}
	if s.refusal != nil {
		return nil, s.refusal
	}
	return file, err
}

// IsRefusal tells whether err comes of a limit, the context or the confinement, and so must stop the model
// where a missing or broken file would only be warned of.
func IsRefusal(err error) bool {
	return input.IsFatal(err) || errors.Is(err, input.ErrOutside)
}

// Open returns the source that an include or a use names, or warns and returns nil.
func (s *Set) Open(at syntax.Pos, name string) *syntax.Source {
	path, err := s.file(at).Resolve(name, s.libraries...)
	if source := s.byPath[path]; err == nil && source != nil {
		return source
	}
	if file := s.load(at, name, err); file != nil {
		return s.add(file)
	}
	return nil
}

// load reads a file unless finding it has already failed, and reports a failure of either step.
func (s *Set) load(at syntax.Pos, name string, err error) (file *input.File) {
	if err == nil {
		file, err = s.file(at).Open(name, s.libraries...)
	}
	switch {
	case err == nil:
	case IsRefusal(err):
		if s.refusal == nil {
			s.refusal = &syntax.Error{Pos: at, Err: err}
		}
	case errors.Is(err, fs.ErrNotExist):
		s.Warn(at, fmt.Sprintf("%v; a library belongs in a folder that OPENSCADPATH names", err))
	default:
		s.Warn(at, err.Error())
	}
	return file
}

// Use returns the parsed file that a use statement names. It is nil for a font or a missing file.
func (s *Set) Use(use syntax.Use) (*syntax.File, error) {
	switch input.Ending(use.Path) {
	case ".ttf", ".otf", ".ttc":
		if font := s.load(use.Pos, use.Path, nil); font != nil {
			s.Fonts = append(s.Fonts, font)
		}
		return nil, s.refusal
	}
	source := s.Open(use.Pos, use.Path)
	if source == nil {
		return nil, s.refusal
	}
	if s.parsed[source] == nil {
		file, err := s.Parse(source)
		if err != nil {
			return nil, err
		}
		s.parsed[source] = file
	}
	return s.parsed[source], nil
}

// Asset reads a file of data, looking beside the file that names it and then beside the main one.
func (s *Set) Asset(at syntax.Pos, name string) (*input.File, error) {
	key := reference{at.Source, name}
	if file := s.assets[key]; file != nil {
		return file, nil
	}
	file, err := s.file(at).Open(name)
	if errors.Is(err, fs.ErrNotExist) && s.file(at) != s.top {
		file, err = s.top.Open(name)
	}
	if err == nil {
		s.assets[key] = file
	}
	return file, err
}

// Data is Asset for a file that a model can do without. If it cannot be read, Data warns and returns nil.
func (s *Set) Data(at syntax.Pos, name string) (*input.File, error) {
	file, err := s.Asset(at, name)
	if err != nil && !IsRefusal(err) {
		s.Warn(at, err.Error())
		return nil, nil
	}
	return file, err
}

// Warn reports what is wrong at a place but does not stop the model.
func (s *Set) Warn(at syntax.Pos, message string) { s.Report(Warning(at, message)) }

// Warning returns a message at a place.
func Warning(at syntax.Pos, message string) error { return placed(at, errors.New(message)) }

// Report is Warn for a warning that has its place.
func (s *Set) Report(warning error) {
	s.warnings++
	switch {
	case s.warnings <= maxWarnings:
		s.warn(warning)
	case s.warnings == maxWarnings+1:
		s.warn(s.top.Errorf(0, 0, "there are more warnings, which are not shown"))
	}
}

// Label returns a short name for a place: the file without its folder, and the line.
func Label(at syntax.Pos) string {
	return fmt.Sprintf("%s:%d", input.Safe(filepath.Base(at.Source.Name)), at.Line)
}
