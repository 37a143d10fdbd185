package quakemap

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/bsp"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// mostFaces bounds a brush, whose making takes time that grows with the square of its faces.
const mostFaces = 2048

// Read reads a map. Its errors name the line and column.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*Map, error) {
	file, err := input.From(r, "map", nil)
	if err != nil {
		return nil, err
	}
	p := parser{scanner: scanner{file: file, text: file.Text(), line: 1}, materials: map[string]*material.Material{}}
	p.advance()
	if p.word == "Version" {
		p.advance()
		p.number()
	}
	m := &Map{}
	for p.more() {
		m.Entities = append(m.Entities, p.entity())
	}
	if p.err == nil && len(m.Entities) == 0 {
		p.err = file.Errorf(0, 0, "the map has no entities")
	}
	if p.err != nil {
		return nil, p.err
	}
	if p.patches > 0 {
		file.Warnf(0, 0, "%d curved patches are left out: only brushes are solid", p.patches)
	}
	all := 0
	for _, e := range m.Entities {
		all += len(e.Brushes)
	}
	if seen := len(m.seen()); seen < all {
		file.Warnf(0, 0, "%d of %d brushes are no part of the solid: liquids, fog, triggers, a compiler's tools or omitted layers", all-seen, all)
	}
	return m, nil
}

type parser struct {
	scanner
	materials      map[string]*material.Material
	faces, patches int
}

func (p *parser) entity() Entity {
	e := Entity{Properties: map[string]string{}, Line: p.line}
	p.expect("{", "to start an entity")
	for p.err == nil && !p.accept("}") {
		switch line := p.line; {
		case p.quoted():
			key := p.value()
			if !p.quoted() {
				p.fail("the value of " + input.Quote(key) + " in quotes")
			}
			e.Properties[key] = p.value()
		case p.accept("{"):
			if b := (Brush{Faces: p.brush(), Line: line}); b.Faces != nil && p.err == nil && p.enclose(&b) {
				e.Brushes = append(e.Brushes, b)
			}
		default:
			p.fail(`a key in quotes, "{" to start a brush, or "}" to end the entity of line ` + strconv.Itoa(e.Line))
		}
	}
	return e
}

// brush reads what follows a brush's opening brace. A patch has no faces.
func (p *parser) brush() (faces []Face) {
	switch {
	case p.accept("patchDef2"), p.accept("patchDef3"):
		p.patches++
		p.expect("{", "to start the patch")
		for p.texture(); p.more() && p.word != "}"; {
			p.advance()
		}
		p.expect("}", "to end the patch")
	case p.accept("brushDef"):
		p.expect("{", "to start the faces")
		faces = p.sides(true)
		p.expect("}", "to end the faces")
	default:
		faces = p.sides(false)
	}
	p.expect("}", `to end the brush, or "(" to start a face`)
	return faces
}

func (p *parser) sides(primitive bool) (faces []Face) {
	for p.word == "(" {
		p.faces++
		if p.faces > p.file.Limits().Triangles {
			p.err, p.word = p.file.ErrorAt(p.start, "%w", input.Exceeded("the number of faces", "triangles", p.file.Limits().Triangles)), ""
		} else if len(faces) == mostFaces {
			p.fail("no more than " + strconv.Itoa(mostFaces) + " faces in a brush")
		}
		faces = append(faces, p.face(primitive))
	}
	return faces
}

// face reads a face, and checks but drops the numbers that align its texture.
func (p *parser) face(primitive bool) (face Face) {
	var values [4]float64
	for i := range face.Points {
		p.numbers("(", ")", values[:3])
		face.Points[i] = geom.V(values[0], values[1], values[2])
	}
	if primitive {
		p.expect("(", "before the texture's matrix")
		p.numbers("(", ")", values[:3])
		p.numbers("(", ")", values[:3])
		p.expect(")", "after the texture's matrix")
	}
	name := p.texture()
	key := strings.ToLower(name)
	if p.materials[key] == nil {
		p.materials[key] = materialFor(name)
	}
	face.Material = p.materials[key]
	alignment := 5 // shifts, a rotation and scales
	if primitive {
		alignment = 0
	} else if p.word == "[" {
		p.numbers("[", "]", values[:])
		p.numbers("[", "]", values[:])
		alignment = 3
	}
	var flags [2]int64 // of the brush's contents and of the surface
	for i := -alignment; p.more() && !isBracket(p.word[0]); i++ {
		if value := p.number(); i >= 0 && i < len(flags) {
			flags[i] = int64(value)
		}
	}
	face.passable = isPassable(key, flags[0], flags[1])
	return face
}

// enclose makes the brush's solid. Compilers warn of a broken brush and go on, so maps in use have some.
func (p *parser) enclose(b *Brush) bool {
	sides := make([]bsp.Side, len(b.Faces))
	for i, f := range b.Faces {
		sides[i] = bsp.Side{Through: [3]geom.Vec3{f.Points[1], f.Points[0], f.Points[2]}, Material: f.Material}
	}
	var err error
	b.Solid, err = bsp.Convex(sides...)
	if err == nil && b.Solid.IsEmpty() {
		err = errors.New("its faces leave no volume")
	}
	if err != nil {
		p.file.Warnf(b.Line, 0, "this brush is left out: %v", err)
	}
	return err == nil
}
