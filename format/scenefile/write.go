package scenefile

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hewn3d/hewn/csg"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/solid/graph"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// WriteOptions adjusts [Write].
type WriteOptions struct {
	// JSON asks for JSON in place of YAML.
	JSON bool
	// Tolerance is how far the facets of a sweep, a hull or a Minkowski sum may stray from a curved
	// surface, as in [csg.Options].
	Tolerance float64
	// Name starts the name of each further file. The default is "scene".
	Name string
	// WriteAsset, if not nil, is asked to store each further file beside the scene file: meshes, point
	// clouds, textures and the panorama. It calls write for the content. Without it, a scene that needs
	// one is an error.
	WriteAsset func(name string, write func(io.Writer) error) error
	// Warn, if not nil, is told of what is written in another form than it has, or less exactly.
	Warn func(warning error)
}

// Write writes a scene as a file of version 1, in full precision. Primitives, booleans and transforms
// stay what they are, and a solid that is used several times is written once.
//
// Meshes and point clouds go into further files. Sweeps, hulls, Minkowski sums, terrain and voxels are
// written as the polyhedra that they give. Labels have no key, and are left out. What [Read] would
// refuse, such as a roughness above 1, is an error, and then nothing is written to w.
func Write(ctx context.Context, w io.Writer, s *scene.Scene, options WriteOptions) error {
	e := &encoder{
		ctx: ctx, options: options, uses: map[*graph.Node]int{}, whole: map[*graph.Node]bool{}, defined: map[*graph.Node]string{},
		materialNames: map[*material.Material]string{}, takenNames: meshio.Names{}, textures: textures{},
		assets: map[assetKey]string{}, assetCounts: map[string]int{}, warned: map[string]bool{},
	}
	root := e.scene(s)
	if e.err != nil {
		return e.err
	}
	text := printDocument(&root, options.JSON)
	if err := e.check(text); err != nil {
		return err
	}
	_, err := w.Write(text)
	return err
}

// encoder turns a scene into nodes. Like the decoder, it keeps the first error.
type encoder struct {
	ctx     context.Context
	options WriteOptions
	err     error
	warned  map[string]bool

	uses    map[*graph.Node]int    // of each primitive and operation
	whole   map[*graph.Node]bool   // those that are all of an object
	defined map[*graph.Node]string // the names of those under "define"
	defines node
	depth   int

	materials     node
	materialNames map[*material.Material]string
	takenNames    meshio.Names

	assets      map[assetKey]string
	assetCounts map[string]int // by kind
	pictures    meshio.Pictures
	pictureName []string // by index in pictures
	textures    textures
}

func (e *encoder) fail(err error) { e.err = cmp.Or(e.err, err) }

// warn gives each distinct warning once.
func (e *encoder) warn(message string) {
	if e.options.Warn != nil && !e.warned[message] {
		e.warned[message] = true
		e.options.Warn(errors.New(message))
	}
}

func (e *encoder) scene(s *scene.Scene) node {
	var root node
	root.set("version", numberValue(1))
	e.staging(&root, s)

	solids := make([]*graph.Node, len(s.Objects))
	for i, o := range s.Objects {
		solids[i] = e.resolve(graph.Of(o.Solid), e.options.Tolerance)
		e.countUses(solids[i])
		core, _, _ := graph.Unwrap(solids[i])
		e.whole[core] = true
	}
	objects := listValue()
	for i, o := range s.Objects {
		objects.items = append(objects.items, e.object(o, solids[i]))
	}
	root.setIf(len(e.materials.items) > 0, "materials", e.materials)
	root.setIf(len(e.defines.items) > 0, "define", e.defines)
	root.set("objects", objects)
	return root
}

func (e *encoder) object(o scene.Object, solid *graph.Node) node {
	var object, motion, spin node
	object.setIf(o.Name != "", "name", textValue(o.Name))
	shape := e.shape(solid)
	if core, _, _ := graph.Unwrap(solid); o.Name == "" && (core.Mesh != nil || core.Caster != nil) {
		// On its own, a model would give the object the name of its file.
		shape = mappingValue("union", listValue(shape))
	}
	spin.set("degrees", numberValue(o.Motion.Spin.Degrees))
	spin.set("axis", vectorValue(o.Motion.Spin.Axis))
	spin.setVector("center", o.Motion.Spin.Center)
	motion.setIf(o.Motion.Spin.Degrees != 0, "spin", spin)
	motion.setVector("translate", o.Motion.Translate)
	object.setIf(len(motion.items) > 0, "motion", motion)
	return node{kind: mappingNode, items: append(object.items, shape.items...)}
}

// check reads the text back under the default limits, with stand-ins for the further files, so that the
// reader's rules need no second copy here.
func (e *encoder) check(text []byte) error {
	file, err := input.Read("scene", bytes.NewReader(text), input.Options{Context: e.ctx})
	if err != nil {
		return err
	}
	root, err := parse(file)
	if err == nil {
		if at := slices.IndexFunc(root.items, func(n node) bool { return n.text == "environment" }); at >= 0 {
			root.items = slices.Delete(root.items, at, at+2)
		}
		standIn := scene.Of(csg.Sphere(geom.Vec3{}, 1))
		_, err = decode(e.ctx, file, root, Options{Model: func(string) (*scene.Scene, error) { return standIn, nil }}, e.textures)
	}
	if placed, ok := errors.AsType[*input.Error](err); ok && placed.Line > 0 {
		line := bytes.Split(text, []byte("\n"))[placed.Line-1]
		return fmt.Errorf("a scene file cannot hold %s: %w", input.Quote(bytes.TrimSpace(line)), placed.Err)
	}
	return err
}
