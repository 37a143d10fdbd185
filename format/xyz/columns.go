package xyz

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
)

// table is the numbers of a file, row after row.
type table struct {
	titles []string // in lower case, or nil
	width  int
	values []float64
}

func (t *table) rows() int { return len(t.values) / max(t.width, 3) }

func (t *table) triple(row, column int) geom.Vec3 {
	return geom.VecFrom([3]float64(t.values[row*t.width+column:]))
}

// readTitles takes the first line of text, which may be a comment, if it names the columns X, Y and Z.
func (t *table) readTitles(text []byte) bool {
	line, _, _ := bytes.Cut(text, []byte("\n"))
	named := table{titles: strings.Fields(strings.ToLower(strings.TrimLeft(string(line), "#/")))}
	at := named.titled("x y z")
	if at < 0 || at > 0 && (line[0] == '#' || line[0] == '/') {
		return false
	}
	t.titles = named.titles
	return true
}

// titled returns the first of three columns in a row that have one of the sets of titles, or -1.
func (t *table) titled(sets ...string) int {
	for at := 0; at+3 <= len(t.titles) && (t.width == 0 || at+3 <= t.width); at++ {
		if slices.Contains(sets, strings.Join(t.titles[at:at+3], " ")) {
			return at
		}
	}
	return -1
}

func (t *table) position() int { return max(0, t.titled("x y z")) }

func (t *table) isCoordinate(column int) bool {
	return column >= t.position() && column < t.position()+3
}

// survey tells what three columns could be, and their greatest value.
func (t *table) survey(column int) (normals, colors, whole bool, most float64) {
	normals, colors, whole = true, true, true
	for row := 0; row < t.rows() && (normals || colors); row++ {
		if v := t.triple(row, column); v.IsFinite() {
			length := v.Len()
			normals, colors = normals && (length == 0 || math.Abs(length-1) < 0.02), colors && v == v.Abs()
			whole, most = whole && v == geom.V(math.Floor(v.X), math.Floor(v.Y), math.Floor(v.Z)), max(most, v.MaxAbs())
		}
	}
	return normals && most > 0, colors && most > 0 && (most <= 1 || whole && most <= math.MaxUint16), whole, most
}

// cloud picks the columns. Without titles, normals are three columns of length 1, and colours the
// last three others that fit: an intensity comes before them. colored rules normals out.
func (t *table) cloud(colored bool) *geom.PointCloud {
	normal, color := t.titled("nx ny nz", "normal_x normal_y normal_z"), t.titled("r g b", "red green blue", "rf gf bf")
	if len(t.titles) != t.width {
		guesses := slices.DeleteFunc([]int{t.width - 3, 3, t.width - 6}, func(at int) bool { return at < 3 || at+3 > t.width })
		for _, at := range guesses {
			if fits, _, _, _ := t.survey(at); fits && normal < 0 && !colored {
				normal = at
			}
		}
		for _, at := range guesses {
			if _, fits, _, _ := t.survey(at); fits && color < 0 && (normal < 0 || at+3 <= normal || at >= normal+3) {
				color = at
			}
		}
	}
	white := 255.0
	if color >= 0 {
		if _, _, whole, most := t.survey(color); most <= 1 && (!whole || t.titled("red green blue") < 0) {
			white = 1
		} else if most > 255 {
			white = math.MaxUint16
		}
	}
	cloud, position := &geom.PointCloud{Points: make([]geom.Vec3, t.rows())}, t.position()
	for row := range cloud.Points {
		cloud.Points[row] = t.triple(row, position)
		if normal >= 0 {
			cloud.Normals = append(cloud.Normals, meshio.Direction(t.triple(row, normal)))
		}
		if color >= 0 {
			c := t.triple(row, color).Scale(1 / white)
			cloud.Colors = append(cloud.Colors, [3]uint8{meshio.Channel(c.X), meshio.Channel(c.Y), meshio.Channel(c.Z)})
		}
	}
	return cloud
}
