package scenefile

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/scene"
)

// grammar holds the kinds of shape. A shape is a mapping with one key that says what it is, and any of
// the keys that dress it. An object is a shape at the top level, which may also have a name and move.
type grammar struct {
	shapeForm, objectForm form
	readers               map[string]func(*decoder, *node) csg.Solid
}

// shapeKind is a key that says what a shape is, with the reader of its value.
type shapeKind struct {
	key
	read func(*decoder, *node) csg.Solid
}

// shapeGrammar reaches the readers by way of the decoder, since it refers to them itself.
var shapeGrammar = newGrammar(slices.Concat(primitiveKinds, booleanKinds, sweptKinds, []shapeKind{terrainKind}))

func newGrammar(kinds []shapeKind) *grammar {
	g := &grammar{readers: map[string]func(*decoder, *node) csg.Solid{}}
	keys := []key{
		optional("use", aText, `A shape under "define".`),
		optional("model", aText, "Any file that Hewn reads."),
		optional("material", either(aText, aMaterial), "The material of every part that has none yet."),
		optional("transform", listOf(stepForm.choiceSchema()), "Steps that are applied first to last."),
		optional("crease", aRange(0, 180), "Facets that meet at less than this angle are shaded smoothly; 0 is flat."),
	}
	for _, kind := range kinds {
		keys = append(keys, kind.key)
		g.readers[kind.name] = kind.read
	}
	g.shapeForm = sortedForm("a shape", keys)
	g.objectForm = sortedForm("an object", append(keys,
		optional("name", aText, "What reports call the object."),
		optional("motion", motionForm.schema(), "An even movement from time 0 to 1: the spin, then the translation.")))
	return g
}

func (g *grammar) shapeNames() []string {
	return append(slices.Sorted(maps.Keys(g.readers)), "model", "use")
}

func (d *decoder) defineShapes(n *node) {
	var names []string
	names, d.defines = d.named(n, "a mapping from names to shapes")
	for _, name := range names {
		d.defines[name].shared = true
	}
	for _, name := range names {
		d.parts(d.defines[name], &d.shapeForm)
	}
}

// object reads an entry of "objects". A model of several objects gives them all, apart.
func (d *decoder) object(n *node) []scene.Object {
	objects := slices.Clone(d.parts(n, &d.objectForm))
	d.spend(n, 8*len(objects))
	name, motion := d.text(n.get("name")), n.get("motion")
	for i := range objects {
		switch o := &objects[i]; {
		case name == "":
		case len(objects) == 1:
			o.Name = name
		case o.Name == "":
			o.Name = name + "/" + strconv.Itoa(i+1)
		default:
			o.Name = name + "/" + o.Name
		}
		if motion != nil {
			objects[i].Motion = d.motion(motion)
		}
	}
	return objects
}

// solid reads a shape that is an operand.
func (d *decoder) solid(n *node) csg.Solid {
	return (&scene.Scene{Objects: d.parts(n, &d.shapeForm)}).Union(0)
}

// solids reads a list of operands.
func (d *decoder) solids(n *node) []csg.Solid {
	items := d.list(n, "a list of shapes")
	solids := make([]csg.Solid, len(items))
	for i := range items {
		solids[i] = d.solid(&items[i])
	}
	return solids
}

// parts reads a shape as the objects that it consists of: one, unless it is a model of several. The
// result may be shared, so leave it as it is.
func (d *decoder) parts(n *node, f *form) []scene.Object {
	if !d.fields(n, f) {
		return nil
	}
	repeatable := n.shared && len(n.items) > 0
	if repeatable {
		if parts, seen := d.shapes[&n.items[0]]; seen {
			if parts == nil {
				d.fail(n, "the shape uses itself")
			}
			return parts
		}
		d.shapes[&n.items[0]] = nil
	}
	d.depth++
	if d.depth > d.file.Limits().Nesting {
		d.fail(n, "%w", tooDeep(d.file))
	}
	parts := d.dress(n, d.bareParts(n, f))
	d.depth--
	for _, part := range parts {
		if err := part.Solid.Err(); err != nil {
			d.fail(n, "%w", err)
		} else if most := d.file.Limits().Nodes; graph.Of(part.Solid).Count > float64(most) {
			d.fail(n, "%w", input.Exceeded("the number of solids, with every use counted,", "nodes", most))
		}
	}
	if repeatable {
		d.shapes[&n.items[0]] = parts
	}
	return parts
}

// bareParts reads the key that says what a shape is, and returns a slice of the caller's own, never nil.
func (d *decoder) bareParts(n *node, f *form) []scene.Object {
	var kind, value *node
	for i := 0; i < len(n.items); i += 2 {
		if name := &n.items[i]; name.text == "use" || name.text == "model" || d.readers[name.text] != nil {
			if kind != nil {
				d.fail(name, "%s cannot be both %q and %q; list the two under \"union\", or start a new item with \"-\"", f.name, kind.text, name.text)
			}
			kind, value = name, &n.items[i+1]
		}
	}
	var shared []scene.Object
	switch {
	case kind == nil:
		d.fail(n, "%s needs one of: %s", f.name, strings.Join(d.shapeNames(), ", "))
	case d.err != nil:
	case kind.text == "model":
		shared = d.model(value)
	case kind.text == "use":
		name := d.text(value)
		if d.defines[name] == nil {
			d.fail(value, `there is no shape %s under "define"; %s`, input.Quote(name), suggest.Hint(name, slices.Sorted(maps.Keys(d.defines))))
		}
		shared = d.parts(d.defines[name], &d.shapeForm)
	default:
		return []scene.Object{{Solid: d.readers[kind.text](d, value)}}
	}
	d.spend(n, 8*len(shared))
	return append([]scene.Object{}, shared...)
}

func (d *decoder) model(n *node) []scene.Object {
	if !d.is(n, textNode, "a file's name") {
		return nil
	}
	if d.models[n.text] == nil {
		if d.options.Model == nil {
			d.failIn(n, errors.New("this program does not let scenes refer to models"))
			return nil
		}
		model, err := d.options.Model(n.text)
		if err != nil {
			d.failIn(n, err)
			return nil
		}
		d.models[n.text] = model
	}
	return d.models[n.text].Objects
}

// dress applies a shape's material, crease angle and transform to its parts, in place.
func (d *decoder) dress(n *node, parts []scene.Object) []scene.Object {
	if len(n.items) == 2 {
		return parts
	}
	m, crease, place := d.material(n.get("material")), n.get("crease"), d.transform(n.get("transform"))
	angle := d.between(crease, 0, 0, 180)
	for i := range parts {
		part := &parts[i]
		part.Solid = part.Solid.WithMaterial(m)
		if crease != nil {
			part.Solid = part.Solid.WithCrease(angle)
		}
		part.Solid, part.Motion = part.Solid.Transform(place), part.Motion.Transform(place)
	}
	return parts
}
