package xyz

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// triple is three columns, or nil.
type triple []int

func run(first int) triple { return triple{first, first + 1, first + 2} }

func (t *table) vector(row int, columns triple) geom.Vec3 {
	values := t.values[row*t.width:]
	return geom.V(values[columns[0]], values[columns[1]], values[columns[2]])
}

// every reports whether all values of a column pass a test.
func (t *table) every(column int, passes func(row int, value float64) bool) bool {
	for row := range t.rows() {
		if !passes(row, t.values[row*t.width+column]) {
			return false
		}
	}
	return true
}

// countsRows reports whether the first column counts up from 0 or 1.
func (t *table) countsRows() bool {
	first := t.values[0]
	return (first == 0 || first == 1) && t.rows() > 1 && t.every(0, func(row int, value float64) bool { return value == first+float64(row) })
}

// titles returns a title for each of the first columns.
func (t *table) titles() titles {
	if t.heading == nil {
		return nil
	}
	all := t.headed
	switch {
	case t.isCommented && len(all) != t.width && slices.Min(t.named) > 0:
		return nil // a sentence
	case len(all) == t.width-1 && t.filled == t.width && !t.isCommented && (t.countsRows() || !t.texts[0].isEmpty()):
		return slices.Insert(all, 0, "") // R gives the names of the rows no title
	case len(all) < 3 || t.named == nil && len(all) != t.width:
		t.leaveOut(t.heading)
		return nil
	}
	return all[:min(len(all), t.width)]
}

// survey tells what three columns could be, and their greatest value.
func (t *table) survey(columns triple) (normals, colors, whole bool, most float64) {
	normals, colors, whole = true, true, true
	for row := 0; row < t.rows() && (normals || colors); row++ {
		if v := t.vector(row, columns); v.IsFinite() {
			length := v.Len()
			normals = normals && (length == 0 || math.Abs(length-1) < 0.02)
			colors = colors && v == v.Abs()
			whole = whole && v == geom.V(math.Floor(v.X), math.Floor(v.Y), math.Floor(v.Z))
			most = max(most, v.MaxAbs())
		}
	}
	return normals && most > 0, colors && most > 0 && (most <= 1 || whole && most <= math.MaxUint16), whole, most
}

// layout is what the columns are.
type layout struct{ position, normal, color triple }

func (l layout) uses(column int) bool {
	return slices.Contains(l.position, column) || slices.Contains(l.normal, column) || slices.Contains(l.color, column)
}

// layout goes by the titles, and where they say nothing, by the values.
func (t *table) layout(all titles) (layout, error) {
	l := layout{all.find(positionTitles), all.find(normalTitles), all.find(colorTitles)}
	if l.position != nil {
		if x := key(all[l.position[0]]); strings.HasPrefix(x, "l") {
			t.file.Warnf(0, 0, "longitude and latitude are read as X and Y, in degrees; project them to get the true shape")
		}
		if len(all) < t.filled {
			t.guess(&l, len(all))
		}
		return l, nil
	}
	first := 0
	for first < min(len(all), t.width-3) && isIndex(all[first]) {
		first++
	}
	l.position = run(first)
	if slices.ContainsFunc(all[first:], func(title string) bool { return !isGeneric(title) }) {
		if t.filled > first+3 {
			return l, t.file.Errorf(0, 0, "the titles %s do not tell which columns are the coordinates; name them x, y and z", input.Quote(t.heading))
		}
		t.file.Warnf(0, 0, "%s are read as X, Y and Z", all.describe(l.position))
	}
	t.guess(&l, first+3)
	return l, nil
}

// guess looks among the columns from first on. Normals are three of length 1, and colours the last
// three others that fit: an intensity comes before them, and only an opaque alpha after.
func (t *table) guess(l *layout, first int) {
	isFree := func(at int) bool { return at >= first && at+3 <= t.filled && !slices.ContainsFunc(run(at), l.uses) }
	isColor := func(at int) bool {
		if !isFree(at) {
			return false
		}
		_, fits, _, _ := t.survey(run(at))
		return fits
	}
	starts := []int{t.filled - 3, first, t.filled - 6}
	for _, at := range starts {
		if l.normal == nil && isFree(at) && t.file.Ending() != ".xyzrgb" {
			if fits, _, _, _ := t.survey(run(at)); fits {
				l.normal = run(at)
			}
		}
	}
	for _, at := range starts {
		if l.color != nil || !isColor(at) {
			continue
		}
		last := t.values[at+2]
		isOpaque := (last == 1 || last == math.MaxUint8 || last == math.MaxUint16) && t.every(at+2, func(_ int, value float64) bool { return value == last })
		if isPTS := t.promised > 0 || t.file.Ending() == ".pts"; isOpaque && !isPTS && isColor(at-1) {
			at--
		}
		l.color = run(at)
	}
}

// describe names some columns for a message.
func (all titles) describe(columns []int) string {
	var names []string
	for _, column := range columns {
		if column < len(all) && all[column] != "" {
			names = append(names, input.Quote(all[column]))
		} else {
			names = append(names, strconv.Itoa(column+1))
		}
	}
	return meshio.List("column", names)
}

// white returns the value of a full channel.
func (t *table) white(columns triple, all titles) float64 {
	_, _, whole, most := t.survey(columns)
	switch isBytes := columns[0] < len(all) && key(all[columns[0]]) == "red"; {
	case most <= 1 && (!whole || !isBytes):
		return 1
	case most > math.MaxUint8:
		return math.MaxUint16
	}
	return math.MaxUint8
}

func (t *table) cloud() (*geom.PointCloud, error) {
	all := t.titles()
	l, err := t.layout(all)
	if err != nil {
		return nil, err
	}
	if c := cmp.Or(t.texts[l.position[0]], t.texts[l.position[1]], t.texts[l.position[2]]); !c.isEmpty() {
		return nil, t.file.ErrorAt(c.start, "expected a number, but found %s", input.Quote(c.in(t.file.Text())))
	}
	if t.skipped != nil {
		t.file.Warnf(0, 0, "left out %s above the points", meshio.List("line", t.skipped))
	}
	if l.uses(0) && (t.named == nil || len(all) < t.filled) && t.filled > 3 && t.countsRows() {
		t.file.Warnf(0, 0, "the first column is read as a coordinate, though it counts the rows; if it is none, add titles such as id x y z")
	}
	var unused []int
	for column := range t.filled {
		if !l.uses(column) && (column >= len(all) || !isIndex(all[column])) {
			unused = append(unused, column)
		}
	}
	if unused != nil {
		t.file.Warnf(0, 0, "left out %s", all.describe(unused))
	}
	cloud := &geom.PointCloud{Points: make([]geom.Vec3, t.rows())}
	for row := range cloud.Points {
		cloud.Points[row] = t.vector(row, l.position)
		if l.normal != nil {
			cloud.Normals = append(cloud.Normals, meshio.Direction(t.vector(row, l.normal)))
		}
	}
	if l.color != nil {
		scale := 1 / t.white(l.color, all)
		cloud.Colors = make([][3]uint8, t.rows())
		for row := range cloud.Colors {
			c := t.vector(row, l.color).Scale(scale)
			cloud.Colors[row] = [3]uint8{meshio.Channel(c.X), meshio.Channel(c.Y), meshio.Channel(c.Z)}
		}
	}
	return cloud, meshio.DropMissing(t.file, cloud)
}
