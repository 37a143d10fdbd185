package eval

import (
	"errors"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/scad/internal/dialect"
	"github.com/hewn3d/hewn/scad/internal/source"
)

// Each model makes 20 MB or more, and is allowed 4.
func TestWhatIsHeldCountsWhereverItIs(t *testing.T) {
	const start = "v = [for (i = [1:2000]) i]; s = str(v); w = [for (i = v) 0];"
	for text, holds := range map[string]bool{
		"x = [for (i = [1:1000]) v * i];":                                          true,
		"x = [for (i = [1:1000]) v + v];":                                          true,
		"x = [for (i = [1:1000]) concat(i, v)];":                                   true,
		"x = [for (i = [1:1000]) search(0, w, 0)];":                                true,
		"x = [for (i = [1:2000]) str(s, i)];":                                      true,
		"x = [for (i = [1:2000]) chr(v + v * 30)];":                                true,
		"function f(n) = n ? len([v * n, f(n - 1)]) : 0; x = f(1000);":             true,
		"function f(n) = n ? len(v * n + f(n - 1) * v) : 0; x = f(1000);":          true,
		"function f(n, g) = n ? f(n - 1, function() g) : g; x = f(200000);":        true,
		"function f(n) = n ? f(n - 1, $a = n) : 0; x = f(900000);":                 true,
		"for (i = [1:1000]) cube(v * i);":                                          true,
		"x = [for (i = [1:1000]) len(v * i)];":                                     false,
		"function f(n, u) = n ? f(n - 1, u + v) : u; x = f(1000, v);":              false,
		"for (i = [1:2000]) let(t = str(s, i), g = function() t) assert(g() > s);": false,
	} {
		top, err := input.Read("a.scad", strings.NewReader(start+text), input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		files := source.NewSet(top, nil, &dialect.Dialect{}, top.Warn)
		file, err := files.Parse(files.Main)
		if err != nil {
			t.Fatal(err)
		}
		_, err = Run(t.Context(), file, files.Start(), nil, Options{Dialect: files.Dialect, Limits: top.Limits(), MaxBytes: 4 << 20})
		if stopped := errors.Is(err, input.ErrLimit) && strings.Contains(err.Error(), "memory"); stopped != holds || !holds && err != nil {
			t.Errorf("%s gives %v", text, err)
		}
	}
}
