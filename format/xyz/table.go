package xyz

import (
	"bytes"
	"math"
	"slices"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// table is the numbers of a file, row after row.
type table struct {
	file    *input.File
	dialect *dialect

	heading     []byte // the line of titles, or nil
	headed      titles // those of the heading
	named       triple // where it puts the coordinates
	isCommented bool   // the heading is a comment, and so may be anything

	skipped []string // the lines above the rows that are not the heading, quoted

	width    int // of a row
	least    int // the cells that a row must have: the first row's, without empty ones at its end
	filled   int // the columns up to the last that is not empty throughout
	values   []float64
	texts    map[int]cell // by column, its first cell of text, as offsets in the file
	promised float64      // the sum of the counts on lines of their own
}

func (t *table) rows() int { return len(t.values) / max(t.width, 3) }

func readTable(file *input.File) (*table, error) {
	t := &table{file: file, texts: map[int]cell{}}
	var cells []cell
	var poller input.Poller
	for offset, line := range lines(file.Text()) {
		if err := poller.Err(file); err != nil {
			return nil, err
		}
		text := bytes.TrimLeftFunc(line, func(r rune) bool { return r <= ' ' })
		if len(text) == 0 {
			continue
		}
		if isComment(text) && !t.isLabelled(text) || bytes.HasPrefix(text, []byte("//")) {
			t.comment(bytes.TrimLeft(text, "#/ "))
			continue
		}
		if t.width == 0 {
			t.dialect = dialectOf(t.heading, line)
		}
		cells = t.dialect.split(cells[:0], line)
		if t.named != nil && slices.Min(t.named) > 0 && isSummary(cells[0], line) {
			file.Warn(file.ErrorAt(offset, "the row %s is left out", input.Quote(cells[0].in(line))))
			continue
		}
		if err := t.add(cells, line, offset); err != nil {
			return nil, err
		}
	}
	switch {
	case t.width == 0:
		return nil, file.Errorf(0, 0, "the file holds no points")
	case t.promised > float64(t.rows()):
		return nil, file.Errorf(0, 0, "the file promises %.0f points, but holds %d; it may have been cut short", t.promised, t.rows())
	}
	return t, nil
}

// isSummary knows the label of a row of totals.
func isSummary(label cell, line []byte) bool {
	return !label.isNumber() && slices.Contains([]string{"total", "totals", "grandtotal", "sum", "mean", "average"}, key(string(label.in(line))))
}

// isLabelled reports whether a line that starts with "#" is a row all the same: a cell for each title,
// of which the first is no coordinate.
func (t *table) isLabelled(line []byte) bool {
	if t.named == nil || t.isCommented || len(line) < 2 || line[1] <= ' ' {
		return false
	}
	return slices.Min(t.named) > 0 && len(dialectOf(t.heading, line).split(nil, line)) == len(t.headed)
}

// comment takes a comment above the rows as the heading if it names the coordinates.
func (t *table) comment(text []byte) {
	if t.width == 0 && titlesOf(text).find(positionTitles) != nil {
		t.head(text, true)
	}
}

func (t *table) head(line []byte, isCommented bool) {
	t.heading = line
	t.headed = titlesOf(line)
	t.named = t.headed.find(positionTitles)
	t.isCommented = isCommented
}

// add takes a line that is no comment, and lies at an offset in the file.
func (t *table) add(cells []cell, line []byte, offset int) error {
	filled := len(cells)
	for filled > 0 && cells[filled-1].isEmpty() {
		filled--
	}
	if filled == 0 || t.width == 0 && t.above(cells, line, offset) {
		return nil
	}
	end := offset + cells[len(cells)-1].end
	switch first := cells[0].value; {
	case filled == 1 && first >= 0 && first == math.Floor(first) && float64(t.rows()) == t.promised && (len(cells) == 1 || t.width == 0):
		t.promised += first
		return nil
	case len(cells) < 3:
		return t.file.ErrorAt(end, "a point needs X, Y and Z, but the line ends")
	case t.width == 0:
		t.width = len(cells)
		t.least = max(filled, 3)
		rest := t.file.Text()[offset:]
		t.values = make([]float64, 0, min(t.width*(bytes.Count(rest, []byte("\n"))+1), len(rest)/2))
	case filled > t.width || len(cells) < t.least:
		return t.file.ErrorAt(end, "the line has %d columns, but those before it have %d", len(cells), t.width)
	}
	t.filled = max(t.filled, filled)
	for column, c := range cells[:min(len(cells), t.width)] {
		t.values = append(t.values, c.value)
		if !c.isNumber() && c.isText(line) && t.texts[column].isEmpty() {
			t.texts[column] = cell{start: offset + c.start, end: offset + c.end}
		}
		if c.start > 0 && line[c.start-1] == '"' && t.dialect.separators[','] && c.isNumber() && bytes.IndexByte(c.in(line), ',') >= 0 {
			t.file.Warnf(0, 0, "commas within quoted numbers are read as decimal ones")
		}
	}
	if missing := t.width - len(cells); missing > 0 {
		if err := t.file.Reserve(8 * int64(missing)); err != nil {
			return t.file.Wrap(err)
		}
		t.values = append(t.values, slices.Repeat([]float64{math.NaN()}, missing)...)
	}
	if err := meshio.CheckCount(t.file, "points", int64(t.rows())); err != nil {
		return t.file.ErrorAt(offset, "%w", err)
	}
	return nil
}

// above takes a line if it stands above the rows: the heading, or else a caption or a row of units.
func (t *table) above(cells []cell, line []byte, offset int) bool {
	numbers := 0
	for _, c := range cells {
		if !c.isEmpty() && !c.isText(line) {
			numbers++
		}
	}
	isNamed := t.named != nil
	switch rest := t.file.Text()[offset+len(line):]; {
	case t.heading == nil && isNumbering(cells, rest):
		if !cells[0].isEmpty() {
			t.file.Warn(t.file.ErrorAt(offset, "the line is read as the numbers of the columns, not as a point"))
		}
	case numbers >= 3 || cells[0].isNumber() || isNamed && numbers > 0:
		return false
	case bytes.HasPrefix(line, []byte("sep=")): // Excel's note of the separator
		return true
	case isNamed && !t.isCommented:
		t.leaveOut(line)
		return true
	case t.heading != nil && !t.isCommented:
		t.leaveOut(t.heading)
	}
	t.head(line, false)
	return true
}

func (t *table) leaveOut(line []byte) {
	t.skipped = append(t.skipped, input.Quote(bytes.TrimSpace(line)))
}

// isNumbering knows the titles 0, 1, 2 that pandas gives to columns without names. Without the
// empty title of an index they might be a point, unless the next row has fractions.
func isNumbering(cells []cell, rest []byte) bool {
	hasIndex := cells[0].isEmpty()
	if hasIndex {
		cells = cells[1:]
	}
	for i, c := range cells {
		if c.value != float64(i) || c.end-c.start > 2 {
			return false
		}
	}
	row, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte("\n"))
	return len(cells) >= 3 && (hasIndex || bytes.Count(row, []byte(".")) >= 3 && bytes.Contains(row, []byte(",")))
}
