// Package dxf reads the outlines and dimensions of a text DXF drawing, and writes regions as DXF.
//
// Lines, arcs, circles, ellipses, polylines, splines and inserted blocks are read, as seen from +Z.
// They are joined end to end and filled by the even-odd rule. Numbers keep the file's own unit.
package dxf

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/planar"
)

// Drawing is the content of a file. It is safe for concurrent use.
type Drawing struct {
	file     *input.File
	entities []*entity
	blocks   map[string]*entity
	unit     float64
}

// entity is a record of the file. A block or an old-style polyline has its parts as children.
type entity struct {
	kind, layer string
	// name is that of a block, or of the block that is inserted. text is a dimension's label.
	name, text string
	line       int
	numbers    []group
	children   []*entity
}

// group is a number, with the code that says what it is.
type group struct {
	code  int
	value float64
}

func (e *entity) number(code int, otherwise float64) float64 {
	if i := slices.IndexFunc(e.numbers, func(g group) bool { return g.code == code }); i >= 0 {
		return e.numbers[i].value
	}
	return otherwise
}

// point returns the point whose X has the given code.
func (e *entity) point(code int) geom.Vec2 { return geom.V2(e.number(code, 0), e.number(code+10, 0)) }

func (e *entity) flags() int { return int(math.Mod(e.number(70, 0), 1<<16)) }

// Read parses a drawing.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*Drawing, error) {
	file, err := input.From(r, "DXF", nil)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(file.Data, []byte("AutoCAD Binary DXF")) {
		return nil, file.Errorf(0, 0, "this is a binary DXF file; save it as ASCII DXF")
	}
	d := &Drawing{file: file, blocks: map[string]*entity{}}
	var section, current, block, polyline *entity
	sections, variable := 0, ""
	var poller input.Poller
	for rest, line := string(file.Text()), 1; strings.TrimSpace(rest) != ""; line += 2 {
		if err := poller.Err(file); err != nil {
			return nil, err
		}
		var codeText, value string
		codeText, rest, _ = strings.Cut(rest, "\n")
		value, rest, _ = strings.Cut(rest, "\n")
		code, err := strconv.Atoi(strings.TrimSpace(codeText))
		if err != nil {
			return nil, file.Errorf(line, 1, "expected a group code, not %s; is this a DXF file?", input.Quote(codeText))
		}
		value = strings.TrimSpace(value)
		if code == 9 || code == 0 {
			variable = value
		} else if variable == "$INSUNITS" && code == 70 {
			d.setUnit(value, line+1)
		}
		if code != 0 {
			if err := current.set(code, value); err != nil {
				return nil, file.Errorf(line+1, 1, "%w", err)
			}
			if current != nil && current == block && code == 2 {
				d.blocks[strings.ToUpper(value)] = block
			}
			continue
		}
		if value == "EOF" {
			break
		}
		current = (&entity{kind: value, line: line + 1})
		switch {
		case value == "SECTION":
			section, block, polyline, sections = current, nil, nil, sections+1
		case value == "ENDSEC":
			section = nil
		case section == nil || section.name != "ENTITIES" && section.name != "BLOCKS":
			current = nil
		case value == "BLOCK":
			block = current
		case value == "ENDBLK":
			block = nil
		case value == "VERTEX" && polyline != nil:
			polyline.children = append(polyline.children, current)
		case block != nil:
			block.children = append(block.children, current)
		case section.name == "ENTITIES":
			d.entities = append(d.entities, current)
		}
		if value == "POLYLINE" {
			polyline = current
		}
	}
	switch {
	case sections == 0:
		return nil, file.Errorf(0, 0, "there is no SECTION; is this a DXF file?")
	case section != nil:
		return nil, file.Errorf(section.line, 1, "this section has no end; the file may be cut short")
	}
	return d, nil
}

// set stores a group that bears on shape. A nil entity is one that is being skipped.
func (e *entity) set(code int, value string) error {
	switch {
	case e == nil:
	case code == 1:
		e.text = value
	case code == 2 && e.name == "":
		e.name = value
	case code == 8:
		e.layer = value
	case e.kind == "SECTION": // the header's variables
	case code >= 10 && code < 80 || code == 230:
		x, err := strconv.ParseFloat(value, 64)
		if err != nil || !(math.Abs(x) <= 1e30) {
			return fmt.Errorf("expected a number of at most 1e30, with a point for its decimals, not %s", input.Quote(value))
		}
		e.numbers = append(e.numbers, group{code, x})
	}
	return nil
}

// Write writes the loops of r as closed chains of lines on layer 0, which every program can read.
func Write(w io.Writer, r planar.Region) error { return WriteWithUnit(w, r, 0) }

// WriteWithUnit is [Write], and states the length in millimetres that the number 1 stands for, if DXF has such a unit.
func WriteWithUnit(w io.Writer, r planar.Region, unit float64) error {
	if !r.IsEmpty() && !r.Bounds().Size().IsFinite() {
		return errors.New("the region has a corner that is not a finite point")
	}
	number := func(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }
	out := bufio.NewWriter(w)
	fmt.Fprint(out, "  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1009\n", unitVariable(unit), "  0\nENDSEC\n  0\nSECTION\n  2\nENTITIES\n")
	for _, loop := range r.Loops() {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			fmt.Fprintf(out, "  0\nLINE\n  8\n0\n 10\n%s\n 20\n%s\n 11\n%s\n 21\n%s\n", number(a.X), number(a.Y), number(b.X), number(b.Y))
		}
	}
	fmt.Fprint(out, "  0\nENDSEC\n  0\nEOF\n")
	return out.Flush()
}
