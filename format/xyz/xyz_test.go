package xyz

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/internal/testutil/meshtest"
)

var (
	points  = []geom.Vec3{geom.V(1.5, 2, 3), geom.V(-4, 5, 60)}
	colors  = [][3]uint8{{255, 0, 51}, {0, 102, 0}}
	normals = []geom.Vec3{geom.V(0, 0, 1), geom.V(-1, 0, 0)}

	bare, colored   = geom.PointCloud{Points: points}, geom.PointCloud{Points: points, Colors: colors}
	oriented, whole = geom.PointCloud{Points: points, Normals: normals}, geom.PointCloud{Points: points, Colors: colors, Normals: normals}

	dialects = map[string]geom.PointCloud{
		"1.5 2 3\n-4 5 6e1\n": bare,
		"# made by hand\n\n 1.5\t2\t3 # one\n// two\n-4 5 60":       bare,
		"X,Y,Z\n1.5,2,3\n-4,5,60\n":                                 bare,
		"# x,y,z\n1.5,2,3 # one\n-4,5,60#two\n":                     bare,
		"1.5, 2, 3,\n-4, 5, 60,\n":                                  bare,
		"1,5;2;3\n-4;5,0;60\n":                                      bare,
		"1,5 2 3\n-4 5 60\n":                                        bare,
		"id x y z kind\np1 1.5 2 3 tree\np2 -4 5 60 roof\n":         bare,
		"1.5 2 3\nNaN -nan(ind) 1.#QNAN\n0 inf 0\n-4 5 60\n":        bare,
		"1.5 2 3 0.7\n-4 5 60 0.1\n":                                bare,
		"1.5 2 3 255 0 51\n-4 5 60 0 102 0\n":                       colored,
		"1.5 2 3 1 0 0.2\n-4 5 60 0 0.4 0\n":                        colored,
		"1.5 2 3 65535 0 13107\n-4 5 60 0 26214 0\n":                colored,
		"1\n1.5 2 3 -900 255 0 51\n1\n-4 5 60 17 0 102 0\n":         colored,
		"//X Y Z R G B I\n2\n1.5 2 3 255 0 51 9\n-4 5 60 0 102 0 9": colored,
		"1.5 2 3 0 0 1\n-4 5 60 -1 0 0\n":                           oriented,
		"1.5 2 3 0 0 1 255 0 51\n-4 5 60 -1 0 0 0 102 0\n":          whole,
		"1.5 2 3 255 0 51 0 0 1\n-4 5 60 0 102 0 -1 0 0\n":          whole,
		"1.5 2 3 255 0 51 255\n-4 5 60 0 102 0 255\n":               colored,

		// As pandas, R, ParaView, surveyors and spreadsheets save them.
		",x,y,z\n0,1.5,2,3\n1,,7,8\n2,-4,5,60\n":                                                           bare,
		"id,x,y,z,note\n1,1.5,2,3,\"two\nlines\"\n2,-4,5,60,12\" pipe\nTotal,-2.5,7,63,\n":                 bare,
		",0,1,2\n0,1.5,2,3\n1,-4,5,60\n":                                                                   bare,
		"0,1,2\n1.5,2.0,3.0\n-4.0,5.0,60.0\n":                                                              bare,
		"\"\";\"V1\";\"V2\";\"V3\"\n\"1\";1,5;2;3\n\"2\";NA;0;0\n\"3\";-4;5;60\n":                          bare,
		"\"x\" \"y\" \"z\"\n\"1\" 1.5 2 3\n\"2\" -4 5 60\n":                                                bare,
		"Normals:0,Normals:1,Normals:2,Points:0,Points:1,Points:2\n0,0,1,1.5,2,3\n-1,0,0,-4,5,60\n":        oriented,
		"Point ID,Northing (m),Easting (m),Elevation,Note\n#1,2,1.5,3,\"oak, \"\"old\"\"\"\n#2,5,-4,60,\n": bare,
		"sep=;\nSite A;;;\n;;;\nNote;Z;Y;X\n;m;m;m\n12 High St, rear;3;2;1,5\n;60;5;-4\n;;;\n":             bare,
		"Note\tX [mm]\tY [mm]\tZ [mm]\tB\tG\tR\na b\t1.5\t2\t3\t51\t0\t255\n\t-4\t5\t60\t0\t102\t0\n":      colored,
	}
)

func TestDialects(t *testing.T) {
	for text, want := range dialects {
		for how, saved := range meshtest.Resaved(text) {
			if got, err := Read(strings.NewReader(saved)); err != nil || !reflect.DeepEqual(*got, want) {
				t.Fatalf("%q, %s: got %v, %v", text, how, got, err)
			}
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "no points",
		"1 2 3\n4 5":               "XYZ:2:4: a point needs",
		"1 2 3\n4":                 "XYZ:2:2: a point needs",
		"1 2 3\n4 five 6\n":        `XYZ:2:3: expected a number, but found "five"`,
		"1 2 3 4 5 6\n1 2 3 4\n":   "4 columns",
		"1,2,3\n#DIV/0!,5,6\n":     "XYZ:2:1: expected a number",
		"3\n1 2 3\n":               "cut short",
		"a,b,c,d\n1,2,3,4\n":       "name them x, y and z",
		"x,y,z\n\"1,234.5\",2,3\n": "XYZ:2:2: expected a number",
		"id x y z\n\x00\n":         "no points",
		"nan nan nan\n":            "none of the points",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, not %q", text, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		",x,y,z,heat\n0,1,2,3,4\n": `left out column "heat"`,
		"7 2 3 4 5\n":              "left out columns 4, 5",
		"1 5 5 5\n2 6 6 7\n":       "counts the rows",
		"a,b,c\n1,2,3\n":           `columns "a", "b", "c" are read as X, Y and Z`,
		"lat,lon,alt\n1,2,3\n":     "in degrees",
		"Site A\nx,y,z\n1,2,3\n":   `"Site A" above the points`,
		"x,y,z\n\"1,234\",2,3\n":   "read as decimal",
	} {
		file, warnings := meshtest.Open(t, text, input.Limits{}, nil)
		if _, err := Read(file); err != nil || !strings.Contains(strings.Join(*warnings, ""), want) {
			t.Errorf("%q: got %v and %q, not %q", text, err, *warnings, want)
		}
	}
}

func TestWriteCSV(t *testing.T) {
	var got strings.Builder
	if err := WriteCSV(&got, &colored); err != nil || got.String() != "x,y,z,red,green,blue\n1.5,2,3,255,0,51\n-4,5,60,0,102,0\n" {
		t.Errorf("got %q, %v", &got, err)
	}
}

func BenchmarkRead(b *testing.B) {
	text := strings.Repeat("-12.345678 23.456789 0.345678 200 30 10\n", 100_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Read(strings.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}

// Whatever is read is valid, and its points and colours survive being written.
func FuzzRead(f *testing.F) {
	for text := range dialects {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cloud, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := Write(&written, cloud); err != nil {
			t.Fatal(err)
		}
		again, err := Read(&written)
		if err != nil || !reflect.DeepEqual(again.Points, cloud.Points) || !reflect.DeepEqual(again.Colors, cloud.Colors) {
			t.Fatalf("%v came back as %v, %v", cloud, again, err)
		}
	})
}
