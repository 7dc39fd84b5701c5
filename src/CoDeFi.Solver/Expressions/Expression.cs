namespace CoDeFi.Solver.Expressions;

/// <summary>A payoff or condition, parsed once and evaluated on whole columns. Safe to share between threads.</summary>
internal sealed class Expression
{
    public Expression(Node root)
    {
        Root = root;
        var (columns, usesTime, canJump) = (new SortedSet<int>(), false, false);
        root.Visit(node =>
        {
            usesTime |= node is TimeNode;
            canJump |= node is Operation { Operator: >= Operator.Less } condition && ReadsStates(condition);
            if (node is Variable variable)
            {
                columns.Add(variable.Column);
            }
        });
        (Columns, UsesTime, CanJump) = ([.. columns], usesTime, canJump);
    }

    public Node Root { get; }

    /// <summary>The columns it reads, ascending.</summary>
    public int[] Columns { get; }

    public bool UsesTime { get; }

    /// <summary>Whether it holds a condition on the states, and so may be discontinuous in them.</summary>
    public bool CanJump { get; }

    /// <summary>Whether it holds a condition on the time alone, and so may change all at once on some date.</summary>
    public bool CanJumpInTime => JumpsInTime(Root);

    /// <summary>Whether it may be anything but straight in the states, between its kinks and jumps.</summary>
    public bool IsCurved => Bends(Root);

    /// <exception cref="ExpressionException">The text is not an expression of these symbols, or is past a limit.</exception>
    public static Expression Parse(string text, IReadOnlyList<Symbol> symbols) => new(new Parser(text, symbols).Parse());

    /// <summary>Point i has column c at states[c × stride + i]. Results may be NaN or infinite.</summary>
    public void Evaluate(ReadOnlySpan<double> states, int stride, double time, Span<double> results) =>
        Evaluator.Run(Root, states, stride, time, results, []);

    /// <summary>Also labels each point by the side it takes at every max, min, abs and condition. Between equal labels the expression is smooth.</summary>
    public void Evaluate(ReadOnlySpan<double> states, int stride, double time, Span<double> results, Span<long> branches) =>
        Evaluator.Run(Root, states, stride, time, results, branches);

    /// <summary>At one point, whose columns are listed.</summary>
    public double At(ReadOnlySpan<double> point, double time)
    {
        Span<double> result = stackalloc double[1];
        Evaluate(point, 1, time, result);
        return result[0];
    }

    public Expression Substitute(Func<Variable, Node> replace) => new(Root.Rewrite(node => node is Variable variable ? replace(variable) : null));

    private static bool Bends(Node node) => node is Operation operation && (operation.Operands.Any(Bends) || operation.Operator switch
    {
        Operator.Multiply => operation.Operands.All(ReadsStates),
        Operator.Divide => ReadsStates(operation.Operands[1]),
        Operator.Geomean or Operator.Power or Operator.Exp or Operator.Log or Operator.Sqrt => ReadsStates(operation),
        _ => false,
    });

    private static bool JumpsInTime(Node node) => node is Operation operation
        && ((operation.Operator is >= Operator.Less and <= Operator.NotEqual && Holds<TimeNode>(operation) && !ReadsStates(operation)) || operation.Operands.Any(JumpsInTime));

    private static bool ReadsStates(Node node) => Holds<Variable>(node);

    private static bool Holds<TNode>(Node node) where TNode : Node => node is TNode || (node is Operation operation && operation.Operands.Any(Holds<TNode>));
}
