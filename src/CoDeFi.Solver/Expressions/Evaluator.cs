using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoDeFi.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace CoDeFi.Solver.Expressions;

/// <summary>Walks a tree once for each short run of points, so that operands stay on the stack and in the first-level cache.</summary>
[SkipLocalsInit]
internal readonly ref struct Evaluator
{
    private const int RunLength = 256;

    private readonly ReadOnlySpan<double> states;
    private readonly Span<Vector512<long>> branches;
    private readonly int stride;
    private readonly int count;
    private readonly double time;

    private Evaluator(ReadOnlySpan<double> states, int stride, int count, double time, Span<Vector512<long>> branches)
    {
        this.states = states;
        this.branches = branches;
        (this.stride, this.count, this.time) = (stride, count, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Node root, ReadOnlySpan<double> states, int stride, double time, Span<double> results, Span<long> branches)
    {
        var longest = Vectors(Math.Min(RunLength, results.Length));
        Span<Lanes> values = stackalloc Lanes[longest];
        Span<Vector512<long>> labels = stackalloc Vector512<long>[branches.IsEmpty ? 0 : longest];
        for (var first = 0; first < results.Length; first += RunLength)
        {
            var count = Math.Min(RunLength, results.Length - first);
            labels.Clear();
            new Evaluator(states[Math.Min(first, states.Length)..], stride, count, time, labels).Evaluate(root, values[..Vectors(count)]);
            Numbers(values)[..count].CopyTo(results[first..]);
            if (!branches.IsEmpty)
            {
                MemoryMarshal.Cast<Vector512<long>, long>(labels)[..count].CopyTo(branches[first..]);
            }
        }
    }

    private static int Vectors(int count) => (count + VectorMath.Lanes - 1) / VectorMath.Lanes;

    private static Span<double> Numbers(Span<Lanes> values) => MemoryMarshal.Cast<Lanes, double>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IsTrue(Lanes x) => ~Vector512.Equals(x, Lanes.Zero);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(Node node, scoped Span<Lanes> result)
    {
        switch (node)
        {
            case Variable variable:
                // The lanes past the last point would otherwise hold whatever was on the stack.
                result[^1] = Lanes.One;
                states.Slice(variable.Column * stride, count).CopyTo(Numbers(result));
                break;
            case Operation { Operator: Operator.If } choice:
                Choose(choice.Operands, result);
                break;
            case Operation operation:
                Fold(operation.Operator, operation.Operands, result);
                break;
            default:
                var number = Vector512.Create(node is Constant constant ? constant.Value : time);
                foreach (ref var lanes in result)
                {
                    lanes = number;
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(Operator kind, Node[] operands, scoped Span<Lanes> result)
    {
        Span<Lanes> next = stackalloc Lanes[operands.Length > 1 ? result.Length : 0];
        for (var k = 0; k < operands.Length; k++)
        {
            var operand = k == 0 ? result : next;
            Evaluate(operands[k], operand);
            if (kind == Operator.Geomean)
            {
                Apply(Operator.Log, operand);
            }

            if (k > 0)
            {
                Combine(kind, result, next);
            }
        }

        if (kind is Operator.Mean or Operator.Geomean)
        {
            foreach (ref var x in result)
            {
                x /= operands.Length;
            }
        }

        Apply(kind == Operator.Geomean ? Operator.Exp : kind, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Operator kind, scoped Span<Lanes> values)
    {
        for (var i = 0; kind is >= Operator.Negate and <= Operator.Sqrt && i < values.Length; i++)
        {
            var x = values[i];
            values[i] = kind switch
            {
                Operator.Negate => -x,
                Operator.Abs => Vector512.ConditionalSelect(Side(i, Vector512.LessThan(x, Lanes.Zero)), -x, x),
                Operator.Exp => Vector512.ConditionalSelect(Vector512.IsNaN(x), x, VectorMath.Exp(x)),
                Operator.Log => VectorMath.Log(x),
                _ => Vector512.Sqrt(x),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Operator kind, scoped Span<Lanes> left, scoped Span<Lanes> right)
    {
        if (kind == Operator.Power)
        {
            Raise(Numbers(left)[..count], Numbers(right));
            return;
        }

        if (branches.IsEmpty && TryCombineCommonest(kind, left, right))
        {
            return;
        }

        for (var i = 0; i < left.Length; i++)
        {
            var (a, b) = (left[i], right[i]);
            left[i] = kind switch
            {
                Operator.Sum or Operator.Mean or Operator.Geomean => a + b,
                Operator.Max => Vector512.ConditionalSelect(Side(i, Vector512.GreaterThan(b, a)) | Vector512.IsNaN(b), b, a),
                Operator.Min => Vector512.ConditionalSelect(Side(i, Vector512.LessThan(b, a)) | Vector512.IsNaN(b), b, a),
                Operator.Subtract => a - b,
                Operator.Multiply => a * b,
                Operator.Divide => a / b,
                _ => (Side(i, Holds(kind, a, b)) & Lanes.One) | Vector512.IsNaN(a) | Vector512.IsNaN(b),
            };
        }
    }

    /// <summary>What calls and puts are made of, without a choice of operator for each vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryCombineCommonest(Operator kind, Span<Lanes> left, Span<Lanes> right)
    {
        if (kind == Operator.Subtract)
        {
            for (var i = 0; i < left.Length; i++)
            {
                left[i] -= right[i];
            }
        }
        else if (kind == Operator.Max)
        {
            for (var i = 0; i < left.Length; i++)
            {
                left[i] = Vector512.ConditionalSelect(Vector512.GreaterThan(right[i], left[i]) | Vector512.IsNaN(right[i]), right[i], left[i]);
            }
        }

        return kind is Operator.Subtract or Operator.Max;
    }

    private static void Raise(Span<double> bases, ReadOnlySpan<double> exponents)
    {
        for (var i = 0; i < bases.Length; i++)
        {
            bases[i] = double.IsNaN(bases[i]) || double.IsNaN(exponents[i]) ? double.NaN : Math.Pow(bases[i], exponents[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Holds(Operator kind, Lanes a, Lanes b) => kind switch
    {
        Operator.Less => Vector512.LessThan(a, b),
        Operator.LessOrEqual => Vector512.LessThanOrEqual(a, b),
        Operator.Equal => Vector512.Equals(a, b),
        Operator.NotEqual => ~Vector512.Equals(a, b),
        Operator.And => IsTrue(a) & IsTrue(b),
        _ => IsTrue(a) | IsTrue(b),
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(Node[] operands, scoped Span<Lanes> result)
    {
        Span<Lanes> yes = stackalloc Lanes[result.Length];
        Span<Lanes> no = stackalloc Lanes[result.Length];
        Evaluate(operands[0], result);
        Evaluate(operands[1], yes);
        Evaluate(operands[2], no);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = Vector512.ConditionalSelect(Side(i, IsTrue(result[i])), yes[i], no[i]) | Vector512.IsNaN(result[i]);
        }
    }

    /// <summary>Hashes a decision into the points' labels, when those were asked for, and hands it back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Side(int vector, Lanes mask)
    {
        if (!branches.IsEmpty)
        {
            branches[vector] = (branches[vector] * 3) + mask.AsInt64();
        }

        return mask;
    }
}
