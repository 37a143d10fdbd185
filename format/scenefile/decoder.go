package scenefile

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/suggest"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// decoder turns nodes into a scene. It keeps the first error and from then on returns harmless
// values, so its methods read straight through. Given a nil node, they return the default.
type decoder struct {
	*grammar
	ctx     context.Context
	file    *input.File
	options Options
	err     error

	// steps and depth count the work done and the shapes that are open, against the file's limits.
	steps, depth int

	materials map[string]*material.Material
	defines   map[string]*node
	shapes    map[*node][]scene.Object // by first item, for shapes that may be repeated; nil while being read
	models    map[string]*scene.Scene
	textures  textures
}

func (d *decoder) fail(n *node, format string, args ...any) {
	if d.err == nil {
		d.err = n.errorf(d.file, format, args...)
	}
}

// spend counts work at a node, since aliases let a short file ask for a great deal.
func (d *decoder) spend(n *node, steps int) bool {
	const between = 1 << 12
	if d.steps/between != (d.steps+steps)/between && d.err == nil {
		d.err = d.ctx.Err()
	}
	d.steps += steps
	if d.steps/4 > d.file.Limits().Nodes {
		d.fail(n, "%w", input.Exceeded("the number of solids", "nodes", d.file.Limits().Nodes))
	}
	return d.err == nil
}

// is reports whether n is there and of the given kind, and fails if it is of another.
func (d *decoder) is(n *node, k kind, what string) bool {
	if n != nil && n.kind != k {
		d.fail(n, "expected %s, not %s", what, n.describe())
	}
	return n != nil && d.err == nil
}

// fields reports whether n is a mapping with the keys of a form, and fails if it is anything else.
func (d *decoder) fields(n *node, f *form) bool {
	if n != nil && n.kind != mappingNode {
		d.fail(n, "expected %s as a mapping with keys such as %q, not %s", f.name, f.keys[0].name, n.describe())
	}
	if n == nil || !d.spend(n, 1) {
		return false
	}
	for i := 0; i < len(n.items); i += 2 {
		name := &n.items[i]
		switch {
		case !slices.ContainsFunc(f.keys, func(k key) bool { return k.name == name.text }):
			d.fail(name, "unknown key %s in %s; %s", input.Quote(name.text), f.name, suggest.Hint(name.text, f.names()))
			return false
		case n.get(name.text) != &n.items[i+1]:
			d.fail(name, "the key %q is given twice; remove one", name.text)
			return false
		}
	}
	for i := range f.keys {
		if k := &f.keys[i]; k.required && n.get(k.name) == nil {
			d.fail(n, "%s needs %q", f.name, k.name)
		}
	}
	return d.err == nil
}

// choice returns the key and value of a mapping that has just one of a form's keys.
func (d *decoder) choice(n *node, f *form) (string, *node) {
	if !d.fields(n, f) {
		return "", nil
	}
	if len(n.items) != 2 {
		d.fail(n, "%s has exactly one of: %s; give each a list item of its own", f.name, strings.Join(f.names(), ", "))
		return "", nil
	}
	return n.items[0].text, &n.items[1]
}

// list returns the items of a list.
func (d *decoder) list(n *node, what string) []node {
	if !d.is(n, listNode, what) || !d.spend(n, len(n.items)/4) {
		return nil
	}
	return n.items
}

// named returns the values of a mapping whose keys the user chooses.
func (d *decoder) named(n *node, what string) (names []string, values map[string]*node) {
	if n == nil || n.kind == nullNode || !d.is(n, mappingNode, what) {
		return nil, nil
	}
	values = make(map[string]*node, len(n.items)/2)
	for i := 0; i < len(n.items); i += 2 {
		name := d.text(&n.items[i])
		if values[name] != nil {
			d.fail(&n.items[i], "the name %s is given twice; rename one", input.Quote(name))
		}
		names, values[name] = append(names, name), &n.items[i+1]
	}
	return names, values
}

func (d *decoder) text(n *node) string {
	if n != nil && (n.kind == numberNode || n.kind == booleanNode) || d.is(n, textNode, "a name") {
		return n.text
	}
	return ""
}

// word returns a text that must be one of a few.
func (d *decoder) word(n *node, what string, known []string) string {
	word := d.text(n)
	if n != nil && !slices.Contains(known, word) {
		d.fail(n, "unknown %s %s; %s", what, input.Quote(word), suggest.Hint(word, known))
	}
	return word
}

func (d *decoder) boolean(n *node, otherwise bool) bool {
	if !d.is(n, booleanNode, "true or false") {
		return otherwise
	}
	return n.number != 0
}

// largest leaves room to square and multiply coordinates without overflow.
const largest = 1e30

func (d *decoder) number(n *node, otherwise float64) float64 {
	return d.between(n, otherwise, -largest, largest)
}

// length returns a number that is not negative.
func (d *decoder) length(n *node, otherwise float64) float64 {
	return d.between(n, otherwise, 0, largest)
}

func (d *decoder) between(n *node, otherwise, least, greatest float64) float64 {
	switch {
	case !d.is(n, numberNode, "a number"):
	case n.number >= least && n.number <= greatest:
		return n.number
	case n.number < 0 && least == 0 && greatest == largest:
		d.fail(n, "expected 0 or more, not %s", n.text)
	default:
		d.fail(n, "expected a number from %g to %g, not %s", least, greatest, n.text)
	}
	return otherwise
}

// count returns a whole number from 1 to greatest, or 0 for a nil node.
func (d *decoder) count(n *node, greatest int) int {
	value := d.between(n, 0, 1, float64(greatest))
	if value != math.Floor(value) {
		d.fail(n, "expected a whole number, not %s", n.text)
	}
	return int(value)
}

// tuple reports whether n is a list of so many items, and fails if it is anything else.
func (d *decoder) tuple(n *node, count int, what string) bool {
	if d.is(n, listNode, what) && len(n.items) != count {
		d.fail(n, "expected %s, not a list of %d", what, len(n.items))
	}
	return n != nil && d.err == nil
}

func (d *decoder) vector(n *node, otherwise geom.Vec3) geom.Vec3 {
	if !d.tuple(n, 3, "three numbers, [x, y, z]") {
		return otherwise
	}
	return geom.V(d.number(&n.items[0], 0), d.number(&n.items[1], 0), d.number(&n.items[2], 0))
}

// factors returns a vector, which may be given as one number for all three axes.
func (d *decoder) factors(n *node) geom.Vec3 {
	if n != nil && n.kind == numberNode {
		return geom.V(1, 1, 1).Scale(d.number(n, 1))
	}
	return d.vector(n, geom.V(1, 1, 1))
}

// direction returns a vector that is not zero. The default is +Z.
func (d *decoder) direction(n *node) geom.Vec3 {
	v := d.vector(n, geom.V(0, 0, 1))
	if v.Dot(v) == 0 {
		d.fail(n, "a direction cannot be [0, 0, 0]")
		return geom.V(0, 0, 1)
	}
	return v
}

func (d *decoder) color(n *node, otherwise material.Color) material.Color {
	const what = `a colour: [r, g, b], a grey level, or "#rrggbb" in quotes`
	switch {
	case n == nil:
	case n.kind == numberNode:
		return material.Gray(d.length(n, 0))
	case n.kind == textNode:
		if color, ok := material.FromHex(n.text); ok {
			return color
		}
		d.fail(n, "expected %s, not %s", what, n.describe())
	case d.tuple(n, 3, what):
		return material.RGB(d.length(&n.items[0], 0), d.length(&n.items[1], 0), d.length(&n.items[2], 0))
	}
	return otherwise
}

// failIn reports an error in finding or reading the file that n names.
func (d *decoder) failIn(n *node, err error) {
	if _, placed := err.(*input.Error); (placed || d.ctx.Err() != nil) && d.err == nil { //nolint:errorlint // only an outermost place will do
		d.err = err
	}
	d.fail(n, "%w", err)
}
