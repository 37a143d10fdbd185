// Package xyz reads and writes point clouds as text with a point on each line: XYZ, PTS and their kin.
package xyz

import (
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// Read reads lines that start with X, Y and Z, parted by spaces, commas or semicolons. Colours and
// normals among further columns are known by a line of titles, or else by their values. Comments and
// lines that hold only a count are skipped, and points that are not finite are left out.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.PointCloud, error) {
	file, err := input.From(r, "XYZ", nil)
	if err != nil {
		return nil, err
	}
	t, err := readTable(file)
	if err != nil {
		return nil, err
	}
	cloud := t.cloud(file.Ending() == ".xyzrgb")
	if err := meshio.DropMissing(file, cloud); err != nil {
		return nil, err
	}
	return cloud, nil
}

// Write writes a point cloud exactly, under a comment that names the columns if there are more than three.
func Write(w io.Writer, cloud *geom.PointCloud) error {
	if err := cloud.Validate(); err != nil {
		return err
	}
	out, titles := meshio.NewWriter(w), ""
	if len(cloud.Colors) > 0 {
		titles += " red green blue"
	}
	if len(cloud.Normals) > 0 {
		titles += " nx ny nz"
	}
	if titles != "" {
		out.Text("# x y z" + titles + "\n")
	}
	for i := range cloud.Points {
		out.PointLine(cloud, i)
	}
	return out.Flush()
}

// spaced returns the text with spaces in place of its separators. Commas are decimal ones if they
// stand within the numbers of a line that has other separators.
func spaced(text []byte) []byte {
	if !bytes.ContainsAny(text, `,;"`) {
		return text
	}
	isSeparator := func(r rune) bool { return r <= ' ' || r == ';' }
	decimal := false
	for line := range bytes.Lines(text) {
		line, _, _ = bytes.Cut(bytes.TrimSpace(line), []byte("#"))
		if _, n := meshio.ParseFloat(bytes.TrimPrefix(line, []byte(`"`))); n > 0 && bytes.Contains(line, []byte(",")) {
			words := bytes.FieldsFunc(line, isSeparator)
			decimal = len(words) >= 3
			for _, word := range words {
				decimal = decimal && word[0] != ',' && word[len(word)-1] != ',' && bytes.Count(word, []byte(",")) <= 1
			}
			break
		}
	}
	text = bytes.Clone(text)
	for i, b := range text {
		if b == ';' || b == '"' || b == ',' && !decimal {
			text[i] = ' '
		}
	}
	return text
}

// isSpreadsheetError tells a cell that failed to compute from the comment that it looks like.
func isSpreadsheetError(text []byte) bool {
	return len(text) > 0 && text[0] == '#' && slices.ContainsFunc([]string{"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"},
		func(code string) bool { return bytes.HasPrefix(text, []byte(code)) })
}

func readTable(file *input.File) (*table, error) {
	s, t := meshio.NewScanner(file, file.Text()), &table{}
	s.Text = spaced(s.Text)
	promised := 0.0
	for ; s.Running() && s.Left() > 0; s.EndLine() {
		s.More()
		if isSpreadsheetError(s.Text[s.Pos:]) {
			s.Expected("a number")
			break
		}
		if t.width == 0 && t.readTitles(s.Text[s.Pos:]) || !s.More() || bytes.HasPrefix(s.Text[s.Pos:], []byte("//")) {
			continue
		}
		start := len(t.values)
		for s.More() {
			value, ok := s.TryFloat()
			if column := len(t.values) - start; !ok {
				value = math.NaN()
				if !meshio.IsMissing(s.Word()) && t.isCoordinate(column) {
					s.Expected("a number")
				}
			}
			t.values = append(t.values, value)
		}
		switch count, first := len(t.values)-start, t.values[start]; {
		case count == 1 && first >= 0 && first == math.Floor(first) && float64(t.rows()) == promised:
			t.values, promised = t.values[:start], promised+first
		case count < 3:
			s.Failf("a point needs X, Y and Z, but the line ends")
		case t.width != 0 && count != t.width:
			s.Failf("the line has %d columns, but those before it have %d", count, t.width)
		default:
			t.width = count
		}
		if err := meshio.CheckCount(file, "points", int64(t.rows())); err != nil {
			s.Failf("%w", err)
		}
	}
	switch {
	case s.Err != nil:
		return nil, s.Err
	case t.width == 0:
		return nil, file.Errorf(0, 0, "the file holds no points")
	case promised > float64(t.rows()):
		return nil, file.Errorf(0, 0, "the file promises %.0f points, but holds %d; it may have been cut short", promised, t.rows())
	}
	return t, nil
}
