package scenefile

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/scene"
)

var (
	stepForm = form{"a step of a transform", []key{
		optional("translate", aVector, "Move by this much."),
		optional("rotate", spinForm.schema(), "Turn about an axis."),
		optional("scale", either(aVector, aNumber), "Stretch along each axis, or along all."),
		optional("mirror", aVector, "Reflect in the plane through the origin with this normal."),
		optional("matrix", &schema{Type: "array", Items: tupleOf(4, aNumber), MinItems: 3, MaxItems: 4}, "The rows of an affine matrix."),
	}}
	spinForm = form{"a turn", []key{
		required("degrees", aNumber, "The angle, counter-clockwise as seen from the axis's tip."),
		optional("axis", aVector, "The direction of the axis; [0, 0, 1] by default."),
		optional("center", aVector, "A point on the axis; [0, 0, 0] by default."),
	}}
	motionForm = form{"a motion", []key{
		optional("translate", aVector, "How far the object has moved at time 1."),
		optional("spin", spinForm.schema(), "How far it has turned at time 1."),
	}}
)

func (d *decoder) transform(n *node) geom.Transform {
	all := geom.Identity()
	steps := d.list(n, `a list of steps, such as [{translate: [0, 0, 1]}]`)
	for i := range steps {
		step := d.step(d.choice(&steps[i], &stepForm))
		if _, ok := step.Inverse(); !ok {
			d.fail(&steps[i], "this step flattens the shape to nothing")
		}
		all = all.Then(step)
	}
	return all
}

func (d *decoder) step(kind string, n *node) geom.Transform {
	switch kind {
	case "translate":
		return geom.Translate(d.vector(n, geom.Vec3{}))
	case "rotate":
		return scene.Motion{Spin: d.spin(n)}.At(1)
	case "scale":
		return geom.Scale(d.factors(n))
	case "mirror":
		return geom.Mirror(d.direction(n))
	case "matrix":
		return d.matrix(n)
	}
	return geom.Identity()
}

func (d *decoder) matrix(n *node) geom.Transform {
	if len(n.items) != 3 && !d.tuple(n, 4, "four rows") || !d.is(n, listNode, "four rows") {
		return geom.Identity()
	}
	rows := [4][4]float64{3: {3: 1}}
	for i := range n.items {
		for j := 0; j < 4 && d.tuple(&n.items[i], 4, "a row of four numbers"); j++ {
			rows[i][j] = d.number(&n.items[i].items[j], 0)
		}
	}
	if rows[3] != [4]float64{3: 1} {
		d.fail(&n.items[3], "the last row must be [0, 0, 0, 1]; a translation goes in the last column")
	}
	return geom.Transform(rows[:3])
}

func (d *decoder) spin(n *node) scene.Spin {
	if !d.fields(n, &spinForm) {
		return scene.Spin{}
	}
	return scene.Spin{Axis: d.direction(n.get("axis")), Center: d.vector(n.get("center"), geom.Vec3{}), Degrees: d.number(n.get("degrees"), 0)}
}

func (d *decoder) motion(n *node) scene.Motion {
	if !d.fields(n, &motionForm) {
		return scene.Motion{}
	}
	return scene.Motion{Spin: d.spin(n.get("spin")), Translate: d.vector(n.get("translate"), geom.Vec3{})}
}
