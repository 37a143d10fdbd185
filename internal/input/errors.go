package input

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error is a fault, or a warning, at a place in a file.
type Error struct {
	// File is the file's name.
	File string
	// Line and Column count from 1, and are 0 where they are unknown.
	Line, Column int
	// Err is the cause.
	Err error
}

// Error returns "file:line:column: cause", without the unknown parts, and safe to show on a terminal.
func (e *Error) Error() string {
	place := Safe(e.File)
	if e.Line > 0 {
		place += ":" + strconv.Itoa(e.Line)
		if e.Column > 0 {
			place += ":" + strconv.Itoa(e.Column)
		}
	}
	return place + ": " + SafeLines(e.Err.Error())
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Errorf returns an *Error at a line and column of f; either may be 0. The format may use %w.
func (f *File) Errorf(line, column int, format string, args ...any) error {
	return &Error{f.Name, line, column, fmt.Errorf(format, args...)}
}

// ErrorAt returns an *Error at a byte offset in f's Text.
func (f *File) ErrorAt(offset int, format string, args ...any) error {
	line, column := Position(f.Text(), offset)
	return f.Errorf(line, column, format, args...)
}

// Wrap returns err as an *Error that names f, unless it is nil or an *Error already.
func (f *File) Wrap(err error) error {
	if _, placed := err.(*Error); placed || err == nil { //nolint:errorlint // a wrapped one names another file
		return err
	}
	return &Error{File: f.Name, Err: err}
}

// Warnf reports, at a line and column of f, something that does not stop the reading.
func (f *File) Warnf(line, column int, format string, args ...any) {
	f.Warn(f.Errorf(line, column, format, args...))
}

// mostWarnings keeps a damaged file from flooding the screen and the memory.
const mostWarnings = 1000

// Warn reports a warning that may concern any file. A repeated one is dropped.
func (f *File) Warn(warning error) {
	j := f.job
	if j.warn == nil {
		return
	}
	j.warnMutex.Lock()
	defer j.warnMutex.Unlock()
	text := warning.Error()
	if j.warned[text] || len(j.warned) > mostWarnings {
		return
	}
	j.warned[text] = true
	if len(j.warned) > mostWarnings {
		warning = f.Errorf(0, 0, "further warnings are not shown")
	}
	j.warn(warning)
}

// Position returns the line and column, in characters, of a byte offset in text.
func Position(text []byte, offset int) (line, column int) {
	before := text[:max(0, min(offset, len(text)))]
	return 1 + bytes.Count(before, []byte{'\n'}), 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
}

// Safe returns s with control codes, marks of writing direction and invalid bytes written as escapes,
// so that it stays on one line and cannot command a terminal.
func Safe(s string) string { return escape(s, "") }

// SafeLines is [Safe], but keeps line ends and tabs.
func SafeLines(s string) string { return escape(s, "\n\t") }

func escape(s, keep string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		risky := unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == utf8.RuneError && size == 1
		if risky && !strings.ContainsRune(keep, r) {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(s[:size]), `"`))
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// Quote returns a piece of a file for a message: in quotes, escaped, and cut short if it is long.
func Quote[S string | []byte](s S) string {
	const most = 60
	if len(s) > most {
		return strconv.Quote(strings.ToValidUTF8(string(s[:most]), "")) + "..."
	}
	return strconv.Quote(string(s))
}

var (
	errDirectory = errors.New("this is a directory, not a file")
	errSpecial   = errors.New("this is a device or a pipe, not a file")
)

// notFound is fs.ErrNotExist in plainer words.
type notFound struct{}

func (notFound) Error() string        { return "no such file" }
func (notFound) Is(target error) bool { return target == fs.ErrNotExist }

// plain drops the operation and path from an error of the file system, since messages give the name.
func plain(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return notFound{}
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
