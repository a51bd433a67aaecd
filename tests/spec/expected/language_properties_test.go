// Written by whittle generate, which keeps this file once it is edited. Checksum 10096548883940878024

package playlist

import "testing"

func anyPlaylistDivisor() whittleSource {
	return wt.Filter(wt.Int(-9, 9), func(d any) bool {
		return !wt.Same(d, 0)
	})
}

func anyPlaylistFilled() whittleSource {
	return wt.Record(
		new(Playlist),
		whittleField{"tracks", wt.List(anyPlaylistSong(), 0, 3)},
	)
}

func anyPlaylistLongSong() whittleSource {
	return wt.Filter(anyPlaylistSong(), func(track any) bool {
		return wt.Ordered(wt.Field(track, "seconds"), ">=", 600)
	})
}

func anyPlaylistSong() whittleSource {
	return wt.Record(
		new(Track),
		whittleField{"id", wt.UUID()},
		whittleField{"title", wt.Text(1, 33)},
		whittleField{"seconds", wt.Float(0.5, 3600.0)},
		whittleField{"repeats", wt.Int(1, 9)},
	)
}

func TestPlaylistDivisionIntegersDivideTowardZeroAndFloatsDoNot(t *testing.T) {
	// Property: division integers divide toward zero and floats do not
	wt.ForAll(t, 1000, func(n, d, x any) {
		wt.AssertSame(wt.Compute(wt.Compute(wt.Compute(n, "/", d), "*", d), "+", wt.Compute(n, "%", d)), n)
		wt.AssertSame(wt.Abs(wt.Compute(n, "/", d)), wt.Compute(wt.Abs(n), "/", wt.Abs(d)))
		wt.AssertSame([]any{wt.Compute(7, "/", 2), wt.Compute(wt.Negate(7), "/", 2), wt.Compute(7, "/", wt.Negate(2)), wt.Compute(wt.Negate(7), "%", 2), wt.Compute(7, "%", wt.Negate(2))}, []any{3, wt.Negate(3), wt.Negate(3), wt.Negate(1), 1})
		wt.AssertSame([]any{wt.Compute(x, "/", 2), wt.Compute(3.0, "/", 2), wt.Compute(3, "/", 2.0), wt.Compute(wt.Negate(7.5), "%", 2)}, []any{1.5, 1.5, 1.5, wt.Negate(1.5)})
	}, wt.Int(-50, 50), anyPlaylistDivisor(), wt.Float(3.0, 3.0))
}

func TestPlaylistPrecedenceOperatorsBindAsUsual(t *testing.T) {
	// Property: precedence operators bind as usual
	wt.ForAll(t, 1000, func() {
		wt.Assert(((wt.Same(wt.Compute(wt.Compute(2, "+", wt.Compute(3, "*", 4)), "-", wt.Compute(10, "/", 5)), 12) && wt.Same(wt.Compute(wt.Compute(2, "+", 3), "*", wt.Negate(4)), wt.Negate(20))) && wt.Same(wt.Compute(wt.Compute(10, "-", 3), "-", 2), 5)) && wt.Same(wt.Negate(wt.Negate(1)), 1), "assert 2 + 3 * 4 - 10 / 5 == 12 and (2 + 3) * -4 == -20 and 10 - 3 - 2 == 5 and - -1 == 1")
		wt.Assert((!wt.Ordered(1, ">", 2) && (wt.Truth(true) || wt.Same(wt.Compute(1, "/", wt.Len([]any{})), 0))) && !(wt.Truth(false) && wt.Same(wt.Compute(1, "/", wt.Len([]any{})), 0)), "assert not 1 > 2 and (true or 1 / len([]) == 0) and not (false and 1 / len([]) == 0)")
		wt.Assert(((wt.Ordered(1, "<", 2, "<=", 2, "<", 3) && !wt.Ordered(1, "<", 3, "<", 2)) && wt.Ordered(3, ">", 2, ">=", 2)) && wt.Ordered("a", "<", "b"), "assert 1 < 2 <= 2 < 3 and not 1 < 3 < 2 and 3 > 2 >= 2 and \"a\" < \"b\"")
	})
}

func TestPlaylistEqualityEqualityIsStructuralAndExact(t *testing.T) {
	// Property: equality equality is structural and exact
	wt.ForAll(t, 1000, func(track, other any) {
		twin := wt.Copy(track)
		wt.Assert((wt.Same(twin, track) && wt.Same([]any{[]any{twin}}, []any{[]any{track}})) && wt.IsIn(twin, []any{other, track}), "assert twin == track and [[twin]] == [[track]] and twin in [other, track]")
		wt.AssertSame(!wt.Same(track, other), ((!wt.Same(wt.Field(track, "id"), wt.Field(other, "id")) || !wt.Same(wt.Field(track, "title"), wt.Field(other, "title"))) || !wt.Same(wt.Field(track, "seconds"), wt.Field(other, "seconds"))) || !wt.Same(wt.Field(track, "repeats"), wt.Field(other, "repeats")))
		wt.Assert(((wt.Same(1, 1.0) && !wt.Same(wt.Compute(0.1, "+", 0.2), 0.3)) && !wt.Same([]any{1, 2}, []any{1, 2, 3})) && !wt.IsIn(3, []any{1, 2}), "assert 1 == 1.0 and 0.1 + 0.2 != 0.3 and [1, 2] != [1, 2, 3] and 3 not in [1, 2]")
		wt.Assert((wt.Truth(wt.Approx(wt.Compute(0.1, "+", 0.2), 0.3)) && !wt.Truth(wt.Approx(1, 1.001))) && wt.Truth(wt.Approx(1, 1.001, 0.01)), "assert approx(0.1 + 0.2, 0.3) and not approx(1, 1.001) and approx(1, 1.001, 0.01)")
	}, anyPlaylistSong(), anyPlaylistSong())
}

func TestPlaylistCopyingLetTakesACopy(t *testing.T) {
	// Property: copying let takes a copy
	wt.ForAll(t, 1000, func(list, track any) {
		before := wt.Copy(list)
		tracks := wt.Copy(wt.Method(list, "tracks"))
		both := wt.Copy([]any{list, list})
		wt.Method(list, "queue", track)
		wt.Method(wt.At(both, 0), "queue", track)
		wt.AssertSame(wt.Len(wt.Method(list, "tracks")), wt.Compute(wt.Len(wt.Method(before, "tracks")), "+", 1))
		wt.Assert(wt.Same(tracks, wt.Method(before, "tracks")) && !wt.Same(before, list), "assert tracks == before.tracks() and before != list")
		wt.Assert(wt.Same(wt.At(both, 0), list) && wt.Same(wt.At(both, 1), before), "assert both[0] == list and both[1] == before")
	}, anyPlaylistFilled(), anyPlaylistSong())
}

func TestPlaylistFreshEachExampleHasAFreshInstance(t *testing.T) {
	// Property: fresh each example has a fresh instance
	wt.ForAll(t, 1000, func(track any) {
		playlist := new(Playlist)
		wt.AssertSame(wt.Method(playlist, "tracks"), []any{})
		wt.Method(playlist, "queue", track)
		wt.AssertSame(wt.At(wt.Method(playlist, "tracks"), wt.Negate(1)), track)
	}, anyPlaylistSong())
}

func TestPlaylistBuiltinsBuiltInFunctionsAndComprehensions(t *testing.T) {
	// Property: builtins built-in functions and comprehensions
	wt.ForAll(t, 1000, func(xs any) {
		wt.Assert(wt.Same(wt.At(wt.Sorted(xs), 0), wt.Min(xs)) && wt.Same(wt.At(wt.Sorted(xs), wt.Negate(1)), wt.Max(xs)), "assert sorted(xs)[0] == min(xs) and sorted(xs)[-1] == max(xs)")
		wt.Assert(wt.Truth(wt.All(wt.Each(xs, nil, func(x any) any {
			return wt.Ordered(wt.At(wt.Sorted(xs), 0), "<=", x)
		}))) && wt.Truth(wt.Any(wt.Each(xs, nil, func(x_2 any) any {
			return wt.Same(x_2, wt.Max(xs))
		}))), "assert all(sorted(xs)[0] <= x for x in xs) and any(x == max(xs) for x in xs)")
		wt.AssertSame(wt.Compute(wt.Sum(wt.Each(xs, func(x_3 any) bool {
			return wt.Ordered(x_3, ">", 0)
		}, func(x_3 any) any {
			return x_3
		})), "+", wt.Sum(wt.Each(xs, func(x_4 any) bool {
			return wt.Ordered(x_4, "<=", 0)
		}, func(x_4 any) any {
			return x_4
		}))), wt.Sum(xs))
		wt.Assert((wt.Same(wt.Sorted([]any{10, 9, 100}), []any{9, 10, 100}) && wt.Same(wt.Min(3, 2.5, 4), 2.5)) && wt.Same(wt.Max("a", "b"), "b"), "assert sorted([10, 9, 100]) == [9, 10, 100] and min(3, 2.5, 4) == 2.5 and max(\"a\", \"b\") == \"b\"")
		wt.AssertSame(wt.EachFlat([]any{1, 2, 3}, func(a any) bool {
			return !wt.Same(a, 2)
		}, func(a any) any {
			return wt.Each([]any{a, 10}, nil, func(b any) any {
				return wt.Compute(a, "*", b)
			})
		}), []any{1, 10, 9, 30})
		wt.Assert(wt.Same(wt.Compute(wt.Compute([]any{1}, "+", xs), "+", []any{2}), wt.Compute([]any{1}, "+", wt.Compute(xs, "+", []any{2}))) && wt.Same(wt.Sum(wt.Each(xs, func(x_5 any) bool {
			return wt.Truth(false)
		}, func(x_5 any) any {
			return x_5
		})), 0), "assert [1] + xs + [2] == [1] + (xs + [2]) and sum(x for x in xs if false) == 0")
	}, wt.List(wt.Int(-20, 120), 1, 6))
}

func TestPlaylistTextStringsCountCharacters(t *testing.T) {
	// Property: text */ strings " count characters
	// Description: Größe 😀 \u2029 \u001b[0m
	// Requirement: R-1 */ """ Text stays text: */ """ ''' ` ${process.exit(3)} \u2028process.exit(3) \u000d
	//   | raise SystemExit(3)
	//   | @ts-nocheck \
	wt.ForAll(t, 1000, func(größe any) {
		wt.Assert(((wt.Same(wt.Len("é😀"), 2) && wt.Same(wt.At("é😀", 1), "😀")) && wt.IsIn("ll", "hello")) && wt.IsIn(größe, wt.Compute(wt.Compute("<", "+", größe), "+", ">")), "assert len(\"é😀\") == 2 and \"é😀\"[1] == \"😀\" and \"ll\" in \"hello\" and größe in \"<\" + größe + \">\"")
		wt.Assert(wt.Same(wt.Len("\"'\\\u000a\u2028 ${x} ` # */ %s"), 20) && wt.Same("a\"b", "a\"b"), "assert len(\"\\\"'\\\\\\n\\u2028 ${x} ` # */ %s\") == 20 and 'a\"b' == \"a\\\"b\"")
	}, wt.Text(0, 32))
}

func TestPlaylistNamesAnyNameMayBeAVariable(t *testing.T) {
	// Property: names any name may be a variable
	wt.ForAll(t, 1000, func(class, len, wt_2, func_2, subject any) {
		class_2 := wt.Copy(!wt.Truth(class))
		new_2 := wt.Copy(wt.Len(len))
		unused := wt.Copy(nil)
		_ = unused
		wt.Assert((((wt.Truth(class_2) || !wt.Truth(class_2)) && wt.Same(new_2, 36)) && wt.Same(wt.At(len, 14), "4")) && wt.IsIn("@", wt_2), "assert (class or not class) and new == 36 and len[14] == \"4\" and \"@\" in wt")
		wt.Assert(wt.Ordered(wt.Field(func_2, "seconds"), ">=", 600) && wt.Ordered(wt.Field(subject, "seconds"), ">=", 600), "assert func.seconds >= 600 and subject.seconds >= 600")
	}, wt.Bool(), wt.UUID(), wt.Email(), anyPlaylistLongSong(), anyPlaylistLongSong())
}
