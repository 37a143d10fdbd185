package scad_test

import (
	"strings"
	"testing"

	"github.com/hewn3d/hewn/scad"
)

func TestOperators(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`echo(1+2*3, -2^2, 2^-1, 2^3^2, 7%4, -7%4, 7.5%2, 8/2/2, 1-2-3);`, `7, -4, 0.5, 512, 3, -3, 1.5, 2, -4`},
		{`echo(1<2 == true, !0 && "" || [0], true ? 1 : false ? 2 : 3);`, `true, true, 1`},
		{`echo([1,2,3]+[1,1], [1,"a"]*2, -[1,[2]], 6/[2,3], [2,4]/2);`, `[2, 3], [2, undef], [-1, [-2]], [3, 2], [1, 2]`},
		{`m=[[1,2],[3,4]]; echo([1,2]*[3,4], m*[1,1], [1,1]*m, m*m, [1]*m, []*[]);`, `11, [3, 7], [4, 6], [[7, 10], [15, 22]], undef, undef`},
		{`n=0/0; echo(n==n, [n]==[n], n<1, n>=1, "a"<"b", [1,2]<[1,3], 1<"a", 1==true, undef==undef);`, `false, false, false, false, true, true, undef, false, true`},
		{`v=[4,5,6]; echo(v.y, v[1.9], v[-1], v[3], v["a"], "añb"[1], "añb"[3], [1:2:9].end, [1:9][1]);`, `5, 5, undef, undef, undef, "ñ", undef, 9, 1`},
		{`echo(false && echo("no") 1, true || echo("no") 1);`, `false, true`},
	})
}

func TestEchoFormat(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`echo(1/3, 999999, 1e6, 123456.5, 999999.5, 1234565, 0.00001, 0.000001, -0, 1/0, -1/0, 0/0, 1e300);`,
			`0.333333, 999999, 1e+6, 123457, 1e+6, 1.23457e+6, 0.00001, 1e-6, 0, inf, -inf, nan, 1e+300`},
		{`echo(a=[1:3], "x\u00e9\x41\"", str("a", 1, ["b"]));`, `a = [1 : 1 : 3], "xéA"", "a1["b"]"`},
		{`echo(function(a, b=2) let(c=a+1) [for(i=[0:c]) if(i) -i else each "s\n"]);`,
			`function(a, b = 2) let(c = (a + 1)) [for(i = [0 : c]) (if(i) (-i) else (each ("s\n")))]`},
	})
}

func TestLists(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`echo([for(i=[1:2], j=[i:2]) [i,j]], [0, for(i=[1:4]) if(i%2) i else each [0,0],,]);`, `[[1, 1], [1, 2], [2, 2]], [0, 1, 0, 0, 3, 0, 0]`},
		{`echo([for(a=0, b=1; a<5; c=a+b, a=b, b=c) a], [let(n=2) for(i=[1:n]) (let(k=i*i) each [k])]);`, `[0, 1, 1, 2, 3], [1, 4]`},
		{`echo([each "ab", each [1:2], each undef, each 7, each for(i=[1,2]) [i,i]], [for(i=5) i]);`, `["a", "b", 1, 2, 7, 1, 1, 2, 2], [5]`},
		{`echo(len([for(x=[0:1/49:1]) x]), [for(i=[3:1]) i], [for(i=[3:1:1]) i], [for(i=[0:1e7]) i]);`, `50, [1, 2, 3], [], []`},
		// Two lists that extend the same one must not share its room.
		{`a=concat([for(i=[1:40]) i], 41); b=concat(a, 1); c=concat(a, 2); d=concat(b, b); echo(len(a), b[41], c[41], d[83], a[41]);`, `41, 1, 2, 1, undef`},
	})
}

func TestScopes(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`a=1; echo(a, b); b=a; a=2;`, `2, 2`},
		{`x=1; module m() { y=x; x=5; echo(x, y); } m();`, `5, 1`},
		{`x=1; module m() { function f()=x; early=f(); x=2; echo(early, f()); } m(); m();`, `1, 2; 1, 2`},
		{`module m(r=1) { r=r*2; echo(r); } m(); m(4); m(undef);`, `2; 8; undef`},
		{`x=10; function f(x, y=x)=y; function g(a,b)=[a,b]; echo(f(1), g(b=1, 2), g(a=1, 2));`, `10, [2, 1], [2, undef]`},
		{`d=1; module m() echo(d); m(d=2); m();`, `2; 1`},
		{`if (true) { a=1; echo(a); } { b=2; } echo(a, b);`, `1; undef, 2`},
		{`a=1; let(a=2, b=a) echo(b); assign(a=2, b=a) echo(b);`, `2; 1`},
		{`function f()=1; module f() echo(f(), f); f=3; f();`, `1, 3`},
		{`function size(len)=len(len); sin=function(x) "mine"; echo(size([1,2]), sin(0));`, `2, "mine"`},
		{`module cube(s) echo(s); cube(3); 2d=4; echo(2d);`, `3; 4`},
	})
}

func TestSpecialVariables(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`function f()=$a; $a=1; echo(f(), f($a=2), let($a=3) f(), [for($a=[4,5]) f()], $a);`, `1, 2, 3, [4, 5], 1`},
		{`module m() { $a=2; children(); } $a=1; m() echo($a); echo($a); translate([0,0], $a=3) echo($a);`, `2; 1; 3`},
		{`module m($a=3) echo($a); let($a=2) m(); m($a=1);`, `3; 1`},
		{`function f(n)= n ? let($a=n) f(n-1) : $a; echo(f(3), is_undef($a));`, `1, true`},
		{`module m() { $a=2; children(); } $a=1; m() { early=$a; echo(early, $a); }`, `1, 2`},
		{`module a() b(); module b() echo($parent_modules, parent_module(0), parent_module()); a(); b();`, `2, "b", "a"; 1, "b", undef`},
	})
}

func TestChildren(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`module m() { echo($children); children(1); children([2,0]); children([0:1]); children(9); child(); } m() { echo("a"); *cube(); echo("b"); echo("c"); }`,
			`3; "b"; "c"; "a"; "a"; "b"; "a"`},
		{`module inner() children(); module outer() inner() { echo($children); children(); } outer() { echo(1); echo(2); echo(3); }`, `3; 1; 2; 3`},
		{`module down(n) if (n) down(n-1) { echo(n); children(); } else children(); down(2) echo("end");`, `1; 2; "end"`},
	})
}

func TestFunctionLiterals(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`function adder(n)=function(x) x+n; a=adder(1); b=adder(2); echo(a(1), b(1), adder(3)(1), a==a, a==adder(1));`, `2, 3, 4, true, false`},
		{`fs=[for(i=[1:3]) let(j=i*i) function() [i,j]]; echo([for(f=fs) f()]);`, `[[1, 1], [2, 4], [3, 9]]`},
		{`echo(let(even=function(n) n==0 || odd(n-1), odd=function(n) n!=0 && even(n-1)) even(10));`, `true`},
		{`function twice(f=function(x) x*k, x)=f(f(x)); k=3; echo(twice(x=1), twice(function(x) x+1, 1));`, `9, 3`},
		{`for(i=[1,2]) { f=function() i; echo(f()); }`, `1; 2`},
	})
}

func TestDeepRecursion(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`function sum(n, s=0)= n==0 ? s : let(m=n-1) assert(n>0) sum(m, s+1); echo(sum(500000));`, `500000`},
		{`function ping(n)= n ? pong(n-1) : "done"; function pong(n)=ping(n); echo(ping(200000));`, `"done"`},
		{`function depth(n)= n ? 1+depth(n-1) : 0; echo(depth(30000));`, `30000`},
		{`function fill(n, v=[])= n ? fill(n-1, [each v, n]) : v; echo(len(fill(200000)));`, `200000`},
		{`function fill(n, v=[])= n ? fill(n-1, concat(v, [n])) : v; echo(len(fill(200000)));`, `200000`},
	})
}

func TestBuiltinFunctions(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{`echo(sin(30)==0.5, cos(90)==0, tan(45)==1, asin(0.5)==30, acos(-1)==180, atan2(1,-1)==135, tan(90), atan2(sin(-180), -1));`, `true, true, true, true, true, true, inf, -180`},
		{`echo(round(-2.5), sign(-3), log(1000), log(2,8), ln(exp(2)), pow(2,0.5), abs("a"), max(1,3,2), min([4,2]), max([]));`, `-3, -1, 3, 3, 2, 1.41421, undef, 3, 2, undef`},
		{`echo(norm([3,4]), cross([1,0,0],[0,1,0]), cross([1,0],[0,2]), len("añ"), len(1), concat([1],2,[[3]]));`, `5, [0, 0, 1], 2, 2, undef, [1, 2, [3]]`},
		{`echo(chr(65, [66,[67:68]], -1), ord("é"), ord(""), is_num(0/0), is_list([]), is_function(function() 1), version_num([1,2,3]));`, `"ABCD", 233, undef, false, true, true, 10203`},
		{`t=[[10,1],[0,0],[20,5]]; echo(lookup(5,t), lookup(15,t), lookup(-1,t), lookup(99,t), lookup(10,t), lookup(1,[]));`, `0.5, 3, 0, 5, 1, undef`},
		{`t=[["a",1],["b",2],["a",2]]; echo(search("az",t), search("a",t,0), search(2,t,0,1), search(["b","z"],t), search("ba","abab",2));`, `[0], [[0, 2]], [1, 2], [1, []], [[1, 3], [0, 2]]`},
		// These are the numbers that OpenSCAD gives.
		{`a=rands(0,1,1,5); echo(rands(0,1,2));`, `[0.831328, 0.363737]`},
		{`echo(rands(0,1,2,42), rands(5,1,1,0.5), rands(0,1,1,-3), rands(0,1,1,1e10), rands(0,1,1)!=rands(0,1,1));`, `[0.796543, 0.183435], [2.68477], [0.576201], [0.411248], true`},
	})
}

func TestIncludeAndUse(t *testing.T) {
	options := files(
		"parts/a.scad", `include <b.scad> size=1; echo("a", size);`,
		"parts/b.scad", `function b()="b";`,
		"lib/tools.scad", `use <other.scad> secret=$fn*2; $own=7; echo("never"); function get()=[secret, $own, hidden()]; module show() children();`,
		"lib/other.scad", `use <tools.scad> function hidden()=1;`,
		"one.scad", `function which()=1;`, "two.scad", `function which()=2;`,
		"loop.scad", `include <loop.scad> echo("once");`,
	)
	options.Libraries = []string{"lib"}
	checkEchoes(t, options, [][2]string{
		{"include <parts/a.scad>\nsize=2; echo(b());", `"a", 2; "b"`},
		{"use <tools.scad>\n$fn=1; echo(get(), let($fn=2) get(), get(), secret, hidden()); show() echo($own);", `[2, 7, 1], [4, 7, 1], [2, 7, 1], undef, undef; 7`},
		{"use <one.scad>\nuse <two.scad>\necho(which());", `2`},
		{"module m() { include <parts/b.scad>\nuse <one.scad>\necho(b(), which()); } m();", `"b", 1`},
		{"include <loop.scad>\ninclude <missing.scad>\nuse <missing.scad>", `"once"`},
	})
}

func TestOverrides(t *testing.T) {
	const sets = `{"parameterSets": {"big": {"n": "5", "name": "7 \"in\"", "v": "[1, -2]", "on": "true", "bad": "f()"}, "small": {"n": 2}}}`
	const model = `n=1; twice=2*n; name="x"; v=[0,0]; on=false; bad=1; echo(twice, name, v, on, bad, $t);`
	o := mustRun(t, model, scad.Options{Parameters: strings.NewReader(sets), ParameterSet: "big", Defines: []string{"on=n", "$t=0.5"}})
	if want := `10, "7 "in"", [1, -2], 5, 1, 0.5`; o.echoes != want || !strings.Contains(o.warnings, "no value for bad") {
		t.Errorf("got %s with the warnings %s, want %s", o.echoes, o.warnings, want)
	}
	o = run(t, model, scad.Options{Parameters: strings.NewReader(sets), ParameterSet: "smal"})
	if o.err == nil || !strings.Contains(o.err.Error(), "small") {
		t.Errorf("a mistyped set gave %v", o.err)
	}
	o = mustRun(t, model, scad.Options{Defines: []string{"name=bolt"}})
	if !strings.Contains(o.warnings, "quotes") {
		t.Errorf("a string without quotes gave the warnings %q", o.warnings)
	}
}

func TestEncodings(t *testing.T) {
	checkEchoes(t, scad.Options{}, [][2]string{
		{"\ufeff// Größe\r\necho(1,\u00a02);\r\n\x1a", `1, 2`},
		{"// Gr\xf6\xdfe\recho(1,\xa02);", `1, 2`},
		{"\xff\xfee\x00c\x00h\x00o\x00(\x001\x00)\x00;\x00", `1`},
	})
}
