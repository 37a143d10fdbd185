package quakemap

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/internal/input"
)

// scanner splits text into words. After the first error it gives no more.
type scanner struct {
	poller input.Poller
	file   *input.File
	text   []byte
	err    error

	word       string // with its quotes, if it has them; empty at the end
	start, end int
	line       int // of the word
}

func (s *scanner) more() bool { return s.word != "" }

func (s *scanner) fail(wanted string) {
	if found := "the end of the file"; s.err == nil {
		if s.more() {
			found = input.Quote(s.word)
		}
		s.err = s.file.ErrorAt(s.start, "expected %s, found %s", wanted, found)
	}
	s.word = ""
}

// skipSpace moves start to the next word.
func (s *scanner) skipSpace() {
	for s.start = s.end; s.start < len(s.text); s.start++ {
		switch c := s.text[s.start]; {
		case c == '\n':
			s.line++
		case c == ';' || bytes.HasPrefix(s.text[s.start:], []byte("//")):
			for s.start+1 < len(s.text) && s.text[s.start+1] != '\n' {
				s.start++
			}
		case c > ' ':
			return
		}
	}
}

func (s *scanner) advance() {
	if s.err != nil {
		return
	}
	s.err = s.poller.Err(s.file)
	if s.err != nil {
		s.word = ""
		return
	}
	s.skipSpace()
	rest := s.text[s.start:]
	length := 0
	switch {
	case len(rest) == 0:
	case rest[0] == '"':
		length = quotedLength(rest)
		if length == 0 {
			s.err, s.word = s.file.ErrorAt(s.start, "this quote is never closed"), ""
			return
		}
		s.line += bytes.Count(rest[:length], []byte("\n"))
	case isBracket(rest[0]):
		length = 1
	default:
		for length < len(rest) && rest[length] > ' ' && !isBracket(rest[length]) && rest[length] != '"' {
			length++
		}
	}
	s.word, s.end = string(rest[:length]), s.start+length
}

func isBracket(c byte) bool { return strings.IndexByte("{}()[]", c) >= 0 }

// quotedLength returns the length of the quoted word that text starts with, or 0 if it has no end. A
// backslash escapes a quote, except at the end of a line, where it is the end of a Windows path.
func quotedLength(text []byte) int {
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		after := bytes.TrimLeft(text[i+1:], " \t")
		if text[i-1] != '\\' || len(after) == 0 || after[0] == '\n' || after[0] == '}' {
			return i + 1
		}
	}
	return 0
}

func (s *scanner) quoted() bool { return strings.HasPrefix(s.word, `"`) }

// value returns the word without its quotes, and moves on.
func (s *scanner) value() string {
	word := s.word
	if s.quoted() {
		word = strings.ReplaceAll(word[1:len(word)-1], `\"`, `"`)
	}
	s.advance()
	return word
}

func (s *scanner) accept(word string) bool {
	if s.word != word {
		return false
	}
	s.advance()
	return true
}

func (s *scanner) expect(word, purpose string) {
	if !s.accept(word) {
		s.fail(`"` + word + `" ` + purpose)
	}
}

func (s *scanner) number() float64 {
	x, err := strconv.ParseFloat(s.word, 64)
	if err != nil || !(math.Abs(x) <= 1e15) {
		s.fail("a number of at most 1e15")
		return 0
	}
	s.advance()
	return x
}

func (s *scanner) numbers(opening, closing string, values []float64) {
	s.expect(opening, "before a point or an axis")
	for i := range values {
		values[i] = s.number()
	}
	s.expect(closing, "to end the point or axis")
}

// texture returns a texture's name. Unless quoted it runs to the next space, brackets and all.
func (s *scanner) texture() string {
	if !s.more() {
		s.fail("a texture's name")
	} else if !s.quoted() {
		for s.end < len(s.text) && s.text[s.end] > ' ' {
			s.end++
		}
		s.word = string(s.text[s.start:s.end])
	}
	return s.value()
}
