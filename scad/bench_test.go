package scad_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hewn3d/hewn/scad"
)

// BenchmarkRun times the interpreter on the kinds of work that libraries do. Each model checks its answer.
func BenchmarkRun(b *testing.B) {
	var library strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&library, "function f%d(v, k = 1) = assert(is_list(v), \"no list\") let(n = len(v)) [for (i = [0:n-1]) v[i] * k + %[1]d];\n", i)
	}
	for _, model := range [][2]string{
		{"calls", `function fib(n) = n < 2 ? n : fib(n-1) + fib(n-2); assert(fib(27) == 196418);`},
		{"tail", `function sum(n, s=0) = n == 0 ? s : sum(n-1, s+n); assert(sum(500000) == 125000250000);`},
		{"sort", `function sort(v) = len(v) < 2 ? v : let(p = v[floor(len(v)/2)])
				concat(sort([for (x=v) if (x<p) x]), [for (x=v) if (x==p) x], sort([for (x=v) if (x>p) x]));
			v = rands(0, 1, 30000, 1); assert(sort(v)[0] == min(v));`},
		{"matrices", `function turn(a) = [[cos(a),-sin(a),0,0], [sin(a),cos(a),0,0], [0,0,1,a], [0,0,0,1]];
			v = [for (a=[0:359]) let(m = turn(a)) for (i=[1:300]) m * [i,0,0,1]]; assert(v[len(v)-1].z == 359);`},
		{"closures", `function fold(f, v, s, i=0) = i == len(v) ? s : fold(f, v, f(s, v[i]), i+1);
			v = [for (i=[1:1000]) i]; for (k=[1:200]) assert(fold(function(s, x) s + k*x, v, 0) == k*500500);`},
		{"modules", `module at(p) { $where = $where + p; translate(p) children(); } $where = [0,0,0];
			for (x=[1:150], y=[1:150]) at([x,0,0]) at([0,y,0]) assert($where == [x,y,0]) cube(0.5);`},
		{"library", library.String() + `assert(f7([1]) == [8]);`},
	} {
		b.Run(model[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := scad.Read(b.Context(), strings.NewReader(model[1]), scad.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
