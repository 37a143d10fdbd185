package source

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/syntax"
)

const (
	// shownCalls is how many steps of a long call chain are shown at each end.
	shownCalls = 8
	// shownBytes is how much of a long line is shown on each side of the fault.
	shownBytes = 70
)

// Explain turns a *syntax.Error into an *input.Error whose text goes on with the line of source and
// the calls that led there. Other errors pass unchanged.
func Explain(err error) error {
	fault, ok := err.(*syntax.Error) //nolint:errorlint // one that is wrapped has been explained
	if !ok {
		return err
	}
	lines := append([]string{""}, excerpt(fault.Pos)...)
	return placed(fault.Pos, fmt.Errorf("%w%s", fault.Err, strings.Join(append(lines, chain(fault.Calls)...), "\n    ")))
}

// Restate returns another message at the place of a fault, or else in a file. It is given the fault's cause.
func Restate(err error, file string, message func(cause error) error) error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return placed(fault.Pos, message(fault.Err))
	}
	return &input.Error{File: file, Err: message(err)}
}

// placed returns err at a place, with the column counted in characters.
func placed(at syntax.Pos, err error) *input.Error {
	line := at.LineText()
	column := utf8.RuneCountInString(line[:min(len(line), int(at.Column)-1)]) + 1
	return &input.Error{File: at.Source.Name, Line: int(at.Line), Column: column, Err: err}
}

// excerpt returns the line at a place, and a line that points at the place.
func excerpt(at syntax.Pos) []string {
	line := strings.ReplaceAll(at.LineText(), "\t", " ")
	split := min(len(line), int(at.Column)-1)
	before, after := strings.TrimLeft(line[:split], " "), line[split:]
	if len(before) > shownBytes {
		before = "..." + strings.ToValidUTF8(before[len(before)-shownBytes:], "")
	}
	if len(after) > shownBytes {
		after = strings.ToValidUTF8(after[:shownBytes], "") + "..."
	}
	if before+after == "" {
		return nil
	}
	before = input.Safe(before)
	return []string{before + input.Safe(after), strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"}
}

// chain describes calls, with repeats folded and the middle of a long chain left out.
func chain(calls []syntax.Call) (lines []string) {
	for i := 0; i < len(calls); {
		call, repeats := calls[i], 0
		for ; i < len(calls) && calls[i] == call; i++ {
			repeats++
		}
		line := input.Safe(fmt.Sprintf("in %s, called at %s:%d", call.Name, call.Pos.Source.Name, call.Pos.Line))
		if repeats > 1 {
			line += fmt.Sprintf(" (%d times)", repeats)
		}
		lines = append(lines, line)
	}
	if hidden := len(lines) - 2*shownCalls; hidden > 1 {
		lines = append(append(lines[:shownCalls:shownCalls], fmt.Sprintf("... %d more calls", hidden)), lines[len(lines)-shownCalls:]...)
	}
	return lines
}
