// Package meshio holds what the readers and writers of mesh formats share: words and numbers of text,
// polygons on their way to triangles, and colours on their way to materials.
package meshio

import (
	"bytes"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
)

// Scanner reads the words of a text, line by line, without allocating. After a failure it stands at
// the end of the text and yields zeros, so a caller need only look at Err when it is done.
type Scanner struct {
	// Text is what is being read. It may be replaced by an edited copy of the same length.
	Text []byte
	// Pos is the offset of the next byte.
	Pos int
	// Err is the first failure.
	Err error

	file           *input.File
	poller         input.Poller
	source         []byte
	start          int // of the latest word
	counted, lines int // source[:counted] holds so many line ends
}

// NewScanner returns a scanner at the start of text, which is the decoded start of file.
func NewScanner(file *input.File, text []byte) *Scanner {
	return &Scanner{Text: text, file: file, source: text}
}

// Failf records a failure at the latest word, unless there is one already.
func (s *Scanner) Failf(format string, args ...any) {
	if s.Err == nil {
		line, column := input.Position(s.source, s.start)
		s.Err = s.file.Errorf(line, column, format, args...)
	}
	s.Pos = len(s.Text)
}

// Running reports whether there has been no failure, of which the end of the file's context is one.
// Ask it for each record.
func (s *Scanner) Running() bool {
	if err := s.poller.Err(s.file); err != nil {
		s.Failf("%w", err)
	}
	return s.Err == nil
}

// Expected records that something else should stand in place of the latest word.
func (s *Scanner) Expected(what string) {
	if s.Err != nil {
		return
	}
	s.Pos = s.start
	switch word := s.Word(); {
	case len(word) > 0:
		s.Failf("expected %s, but found %s", what, input.Quote(word))
	case len(bytes.TrimSpace(s.Text[s.Pos:])) == 0:
		s.Failf("expected %s, but the file ends; it may have been cut short", what)
	default:
		s.Failf("expected %s, but the line ends", what)
	}
}

// Line returns the number of the latest word's line. Asked in order, it takes linear time in all.
func (s *Scanner) Line() int {
	if s.start < s.counted {
		s.counted, s.lines = 0, 0
	}
	s.lines += bytes.Count(s.source[s.counted:s.start], []byte{'\n'})
	s.counted = s.start
	return s.lines + 1
}

// Warnf reports a warning on the line of the latest word.
func (s *Scanner) Warnf(format string, args ...any) { s.file.Warnf(s.Line(), 0, format, args...) }

// Left returns the number of bytes not yet read.
func (s *Scanner) Left() int { return len(s.Text) - s.Pos }

// More moves to the next word of the line, and reports whether there is one before a "#" comment.
func (s *Scanner) More() bool {
	text, i := s.Text, s.Pos
	for i < len(text) && text[i] <= ' ' && text[i] != '\n' {
		i++
	}
	s.Pos, s.start = i, i
	return i < len(text) && text[i] != '\n' && text[i] != '#'
}

// Advance moves to the next word, past line ends and comments, and reports whether there is one.
func (s *Scanner) Advance() bool {
	for !s.More() {
		if s.Pos == len(s.Text) {
			return false
		}
		s.EndLine()
	}
	return true
}

// EndLine moves to the start of the next line.
func (s *Scanner) EndLine() {
	if s.Pos < len(s.Text) && s.Text[s.Pos] == '\n' {
		s.Pos++
	} else if n := bytes.IndexByte(s.Text[s.Pos:], '\n'); n >= 0 {
		s.Pos += n + 1
	} else {
		s.Pos = len(s.Text)
	}
}

// Word returns the next word of the line, which is empty at its end.
func (s *Scanner) Word() []byte {
	s.More()
	text, i := s.Text, s.Pos
	for i < len(text) && text[i] > ' ' {
		i++
	}
	s.Pos = i
	return text[s.start:i]
}

// Rest returns the remainder of the line without the space around it.
func (s *Scanner) Rest() string {
	s.More()
	line, _, _ := bytes.Cut(s.Text[s.Pos:], []byte{'\n'})
	s.Pos += len(line)
	return string(bytes.TrimSpace(line))
}

// AtWordEnd reports whether the scanner stands just after a whole word.
func (s *Scanner) AtWordEnd() bool { return s.endsWord(s.Pos) }

func (s *Scanner) endsWord(i int) bool {
	return i == len(s.Text) || s.Text[i] <= ' ' || s.Text[i] == '#'
}

// TryFloat reads the next word of the line if it is a finite number.
func (s *Scanner) TryFloat() (value float64, ok bool) {
	s.More()
	value, n := ParseFloat(s.Text[s.Pos:])
	if n == 0 || !s.endsWord(s.Pos+n) {
		return 0, false
	}
	s.Pos += n
	return value, true
}

// Float reads a finite number from the line.
func (s *Scanner) Float() float64 {
	value, ok := s.TryFloat()
	if !ok {
		s.Expected("a finite number")
	}
	return value
}

// LaxFloat reads a number that does not bear on the shape. Exporters write all sorts of NaN into
// normals and texture coordinates, so any other word counts as 0.
func (s *Scanner) LaxFloat() float64 {
	value, ok := s.TryFloat()
	if !ok && len(s.Word()) == 0 {
		s.Expected("a number")
	}
	return value
}

// Vec3 reads three finite numbers from the line.
func (s *Scanner) Vec3() geom.Vec3 { return geom.V(s.Float(), s.Float(), s.Float()) }

// Int reads a whole number from the line. It may be written like 3.0.
func (s *Scanner) Int() int64 {
	s.More()
	if value, n := ParseInt(s.Text[s.Pos:]); n > 0 && s.endsWord(s.Pos+n) {
		s.Pos += n
		return value
	}
	if value, ok := s.TryFloat(); ok && value > -1e18 && value < 1e18 && value == float64(int64(value)) {
		return int64(value)
	}
	s.Expected("a whole number")
	return 0
}

// Is reports whether word is the keyword, which is in lower case, in any case.
func Is(word []byte, keyword string) bool {
	if len(word) != len(keyword) {
		return false
	}
	for i, c := range word {
		if c != keyword[i] && (c-'A' >= 26 || c|0x20 != keyword[i]) {
			return false
		}
	}
	return true
}
