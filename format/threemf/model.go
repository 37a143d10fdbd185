package threemf

import (
	"bytes"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// millimetres gives the size of each unit.
var millimetres = map[string]float64{
	"": 1, "micron": 0.001, "millimeter": 1, "centimeter": 10, "inch": 25.4, "foot": 304.8, "meter": 1000,
}

// understood are the extensions that a model may require.
var understood = []string{"/3dmanufacturing/core/", "/3dmanufacturing/material/", "/3dmanufacturing/production/", "/3dmanufacturing/trianglesets/"}

// model is one part of the archive.
type model struct {
	file    *input.File
	unit    float64
	objects map[int32]*object
	order   []int32 // of objects
	build   []placement
	properties
}

// placement is a build item or a component.
type placement struct {
	part      string // empty for the part that it stands in
	object    int32
	transform geom.Transform
	offset    int // in the text
}

// object is a mesh, or an assembly of components.
type object struct {
	name, kind string
	mesh       geom.Mesh
	paint      paint   // for triangles without their own
	paints     []paint // by triangle; it may end early
	components []placement

	solid     *csg.Solid // once it is needed
	instances float64    // the number of placements in it, once counted; -1 while it is being counted
}

func readModel(file *input.File) (*model, error) {
	m := &model{file: file, objects: map[int32]*object{}}
	t := newTags(file)
	t.next()
	if string(t.name) != "model" {
		t.failf("the part holds no 3MF model")
	}
	m.header(t)
	current := &object{}
	for t.next() {
		switch string(t.name) {
		case "vertex":
			current.mesh.Vertices = append(current.mesh.Vertices, geom.V(t.float("x"), t.float("y"), t.float("z")))
		case "triangle":
			current.triangle(t)
		case "object":
			current = m.object(t)
		case "component":
			current.components = append(current.components, readPlacement(t))
		case "item":
			m.build = append(m.build, readPlacement(t))
		case "beamlattice":
			file.Warnf(0, 0, "beam lattices are left out")
		default:
			m.property(t)
		}
	}
	return m, t.err
}

func (m *model) header(t *tags) {
	m.unit = millimetres[strings.ToLower(string(t.get("unit")))]
	if m.unit == 0 {
		t.failf("the unit %s is none of micron, millimeter, centimeter, inch, foot and meter", input.Quote(t.get("unit")))
	}
	spaces := map[string]string{}
	for _, a := range t.attributes {
		spaces[string(a.name)] = string(a.value)
	}
next:
	for prefix := range strings.FieldsSeq(spaces["requiredextensions"]) {
		space := spaces["xmlns:"+prefix]
		for _, known := range understood {
			if strings.Contains(space, known) {
				continue next
			}
		}
		t.failf("the model needs the extension %s (%s), which is not supported", input.Quote(prefix), input.Safe(space))
	}
}

func (m *model) object(t *tags) *object {
	id := t.index("id")
	if m.objects[id] != nil {
		t.failf("there are two objects with the id %d", id)
	}
	index := max(0, t.optional("pindex"))
	o := &object{name: string(t.get("name")), kind: string(t.get("type")), paint: paint{t.optional("pid"), [3]int32{index, index, index}}}
	m.objects[id], m.order = o, append(m.order, id)
	return o
}

func (o *object) triangle(t *tags) {
	corners := [3]uint32{uint32(t.index("v1")), uint32(t.index("v2")), uint32(t.index("v3"))}
	if last := int(max(corners[0], corners[1], corners[2])); last >= len(o.mesh.Vertices) {
		t.failf("the triangle uses vertex %d, but they run from 0 to %d", last, len(o.mesh.Vertices)-1)
	}
	if len(t.attributes) > 3 {
		if p, ok := o.readPaint(t); ok {
			for len(o.paints) < len(o.mesh.Triangles) {
				o.paints = append(o.paints, o.paint)
			}
			o.paints = append(o.paints, p)
		}
	}
	o.mesh.Triangles = append(o.mesh.Triangles, corners)
}

func (o *object) readPaint(t *tags) (p paint, ok bool) {
	p = paint{t.optional("pid"), [3]int32{t.optional("p1"), t.optional("p2"), t.optional("p3")}}
	if p.group == absent {
		p.group = o.paint.group
	}
	for k, index := range p.corners {
		if index == absent {
			p.corners[k] = p.corners[0]
		}
	}
	return p, p.corners[0] != absent
}

func readPlacement(t *tags) placement {
	p := placement{part: string(t.get("path")), object: t.index("objectid"), transform: geom.Identity(), offset: t.start}
	numbers := bytes.Fields(t.get("transform"))
	if len(numbers) != 0 && len(numbers) != 12 {
		t.failf("the transform has %d numbers, not 12", len(numbers))
		return p
	}
	for i, text := range numbers { // the images of the three axes, then of the origin
		value, n := meshio.ParseFloat(text)
		p.transform[i%3][i/3] = value
		if n != len(text) {
			t.failf("the transform has %s, which is not a finite number", input.Quote(text))
		}
	}
	p.transform = geom.TransformFrom(p.transform.Array()) // so that a matrix of zeros is not unset
	return p
}
