package xyz

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/file/meshio"
)

// lines yields each line with its offset. One that ends within a quoted cell goes on to the next quote,
// if that ends a cell.
func lines(text []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		hasQuotes := bytes.IndexByte(text, '"') >= 0
		for start := 0; start < len(text); {
			line, rest, _ := bytes.Cut(text[start:], []byte("\n"))
			if hasQuotes && endsWithinQuotes(line) {
				line = text[start : start+len(line)+restOfRow(rest)]
			}
			if !yield(start, line) {
				return
			}
			start += len(line) + 1
		}
	}
}

const cellEnds = ",; \t\n"

// endsWithinQuotes is not misled by a comment, or by a mark for inches.
func endsWithinQuotes(line []byte) bool {
	if bytes.Count(line, []byte(`"`))%2 == 0 || line[0] == '#' || line[0] == '/' {
		return false
	}
	last := bytes.LastIndexByte(bytes.ReplaceAll(line, []byte(`""`), []byte("__")), '"')
	return last == 0 || strings.IndexByte(cellEnds, line[last-1]) >= 0
}

// restOfRow returns how many more bytes a row has whose quoted cell goes on in the next lines, or 0.
func restOfRow(text []byte) int {
	end := closingQuote(text)
	if end == len(text) || end+1 < len(text) && strings.IndexByte(cellEnds, text[end+1]) < 0 {
		return 0
	}
	rest, _, _ := bytes.Cut(text[end:], []byte("\n"))
	return 1 + end + len(rest)
}

// closingQuote returns the offset of the first quote that is not doubled, or the length of the text.
func closingQuote(text []byte) int {
	for at := 0; at < len(text); at++ {
		if bytes.HasPrefix(text[at:], []byte(`""`)) {
			at++
		} else if text[at] == '"' {
			return at
		}
	}
	return len(text)
}

// dialect tells how a line is parted into cells.
type dialect struct {
	separators [256]bool
	// A blank may end a number, and where there are no separators, text too.
	blankEndsNumber, blankEndsText bool
}

// dialectOf judges by a row, and by the line of titles if there is one. Commas are decimal ones if
// they stand within the numbers of a row that is parted otherwise.
func dialectOf(titles, row []byte) *dialect {
	var bare []byte // the row without what is in quotes
	for i, part := range bytes.Split(row, []byte(`"`)) {
		if i%2 == 1 {
			part = []byte("0")
		}
		bare = append(bare, part...)
	}
	bare, _, _ = bytes.Cut(bare, []byte(" # "))
	words := bytes.Fields(bare)
	partedByCommas := func(word []byte) bool {
		return word[0] == ',' || word[len(word)-1] == ',' || bytes.Count(word, []byte(",")) > 1
	}
	d := &dialect{}
	switch {
	case bytes.Count(bare, []byte(";")) >= 2:
		d.separators[';'] = true
	case bytes.Count(titles, []byte("\t")) >= 2 && bytes.Count(bare, []byte("\t")) >= 2 && !bytes.Contains(titles, []byte("\t\t")):
		d.separators['\t'] = true
	case len(words) < 3 && bytes.Contains(bare, []byte(",")) || slices.ContainsFunc(words, partedByCommas):
		d.separators[','] = true
	default:
		d.blankEndsText = true
	}
	d.blankEndsNumber = d.blankEndsText || titles == nil
	d.separators[';'] = d.separators[';'] || titles == nil
	return d
}

// cell is an entry of a row.
type cell struct {
	start, end int     // in the line, without quotes and blanks
	value      float64 // NaN unless it is a finite number
}

func (c cell) in(line []byte) []byte { return line[c.start:c.end] }
func (c cell) isEmpty() bool         { return c.start == c.end }
func (c cell) isNumber() bool        { return !math.IsNaN(c.value) }

// isText reports whether a cell is neither a number nor one of the ways to say that there is none.
func (c cell) isText(line []byte) bool {
	return !c.isNumber() && !c.isEmpty() && !meshio.IsMissing(c.in(line)) && !meshio.Is(c.in(line), "na") && !meshio.Is(c.in(line), "n/a")
}

// isComment tells a comment from a spreadsheet's cell that failed to compute.
func isComment(text []byte) bool {
	return text[0] == '#' && !slices.ContainsFunc([]string{"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"},
		func(code string) bool { return bytes.HasPrefix(text, []byte(code)) })
}

// split appends the cells of a line, up to any comment, to cells.
func (d *dialect) split(cells []cell, line []byte) []cell {
	promised := false // by a separator
	for at := d.skipBlanks(line, 0); ; {
		if at == len(line) || line[at] == '#' && len(cells) > 0 && (!promised || d.blankEndsNumber) && isComment(line[at:]) {
			if promised {
				cells = append(cells, cell{at, at, math.NaN()})
			}
			return cells
		}
		c, end := d.cellAt(line, at)
		cells = append(cells, c)
		at = d.skipBlanks(line, end)
		promised = at < len(line) && d.separators[line[at]]
		if promised {
			at = d.skipBlanks(line, at+1)
		}
	}
}

func (d *dialect) skipBlanks(line []byte, at int) int {
	for at < len(line) && line[at] <= ' ' && !d.separators[line[at]] {
		at++
	}
	return at
}

// cellAt returns the cell that starts at an offset, and the offset after it.
func (d *dialect) cellAt(line []byte, start int) (c cell, end int) {
	if line[start] == '"' {
		end = start + 1 + closingQuote(line[start+1:])
		return wholeCell(line, start+1, end), min(end+1, len(line))
	}
	text := line[start:]
	if d.separators[','] {
		text, _, _ = bytes.Cut(text, []byte(","))
	}
	value, n := meshio.ParseFloat(text)
	end = start + n
	if n > 0 && d.endsNumber(line, end) {
		return cell{start, end, value}, end
	}
	for end < len(line) && !d.separators[line[end]] && (line[end] > ' ' || !d.blankEndsText) {
		end++
	}
	return wholeCell(line, start, end), end
}

// endsNumber reports whether a cell that is a number up to an offset ends there.
func (d *dialect) endsNumber(line []byte, at int) bool {
	if at == len(line) || d.separators[line[at]] || line[at] <= ' ' && d.blankEndsNumber {
		return true
	}
	at = d.skipBlanks(line, at)
	return at < len(line) && line[at] == '#' && line[at-1] != '.' // as in 1.#INF
}

func wholeCell(line []byte, start, end int) cell {
	for start < end && line[start] <= ' ' {
		start++
	}
	for start < end && line[end-1] <= ' ' {
		end--
	}
	value, n := meshio.ParseFloat(line[start:end])
	if n == 0 || start+n < end {
		value = math.NaN()
	}
	return cell{start, end, value}
}
