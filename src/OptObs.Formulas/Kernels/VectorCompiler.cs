using OptObs.Formulas.Algebra;

namespace OptObs.Formulas.Kernels;

/// <summary>Compiles what depends on variables to instructions on registers.</summary>
/// <remarks>
/// The scalar operands follow the <see cref="FixedRegisters"/>. A product that only one sum reads is fused into it, and
/// a register is reused after its last reader. Outputs are computed depth first, which keeps few values alive.
/// </remarks>
internal sealed class VectorCompiler
{
    private const int NoRegister = -1;

    /// <summary>By a node's id, how many reads of it are still to come.</summary>
    private readonly int[] readsLeft;

    /// <summary>By a node's id, where its value is.</summary>
    private readonly int[] registerOf;
    private readonly Stack<int> freeRegisters = new();

    private VectorCompiler(int idCount)
    {
        readsLeft = new int[idCount];
        registerOf = new int[idCount];
        Array.Fill(registerOf, NoRegister);
    }

    public List<VectorInstruction> Code { get; } = [];

    /// <summary>What the registers after the fixed ones hold.</summary>
    public List<Expr> Scalars { get; } = [];

    public int Registers { get; private set; } = FixedRegisters.Values.Length;

    /// <summary>One more than the highest index of a variable that is read.</summary>
    public int Variables { get; private set; }

    /// <summary>Compiles the nodes that the outputs need, which come operands first.</summary>
    public static VectorCompiler Compile(List<Expr> nodes, IReadOnlyList<Expr> outputs)
    {
        var compiler = new VectorCompiler(nodes.Count == 0 ? 0 : nodes[^1].Id + 1);
        compiler.CountReads(nodes, outputs);
        for (var row = 0; row < outputs.Count; row++)
        {
            if (outputs[row].Has(Role.Variable))
                compiler.Store(outputs[row], row);
        }

        return compiler;
    }

    private void CountReads(List<Expr> nodes, IReadOnlyList<Expr> outputs)
    {
        foreach (var output in outputs)
            readsLeft[output.Id]++;
        foreach (var node in nodes)
        {
            if (node.IsLeaf || !node.Has(Role.Variable))
                continue;
            CountOperand(node.Left);
            if (node.Op != Op.Negate)
                CountOperand(node.Right);
        }
    }

    /// <summary>A scalar gets its register at once, and keeps it.</summary>
    private void CountOperand(Expr operand)
    {
        readsLeft[operand.Id]++;
        if (operand.Has(Role.Variable) || IsComputed(operand))
            return;
        registerOf[operand.Id] = Registers++;
        Scalars.Add(operand);
    }

    private void Store(Expr output, int row)
    {
        Compute(output);
        Code.Add(new(VectorForm.Store, default, row, Read(output)));
    }

    private void Compute(Expr root)
    {
        var pending = new Stack<Expr>([root]);
        while (pending.TryPeek(out var node))
        {
            if (IsComputed(node))
            {
                pending.Pop();
            }
            else if (node.Op == Op.Symbol)
            {
                Load(node);
            }
            else
            {
                var recipe = RecipeFor(node);
                if (OldestMissingOperand(recipe) is { } operand)
                    pending.Push(operand);
                else
                    Emit(node, recipe);
            }
        }
    }

    private void Load(Expr variable)
    {
        Variables = Math.Max(Variables, variable.Index + 1);
        Code.Add(new(VectorForm.Load, default, Allocate(variable), variable.Index));
    }

    private Recipe RecipeFor(Expr node)
    {
        var left = node.Left;
        var right = node.Right;
        return node.Op switch
        {
            Op.Add when CanFuse(right) => new(right.Left, right.Right, left),
            Op.Add when CanFuse(left) => new(left.Left, left.Right, right),
            Op.Add => new(left, B: null, right),
            Op.Subtract when CanFuse(right) => new(right.Left, right.Right, left) { NegatesProduct = true },
            Op.Subtract when CanFuse(left) => new(left.Left, left.Right, right) { NegatesAddend = true },
            Op.Subtract => new(left, B: null, right) { NegatesAddend = true },
            Op.Multiply => new(left, right, C: null),
            Op.Negate => new(left, B: null, C: null) { NegatesProduct = true },
            _ => new(left, right, C: null) { Form = VectorForm.Other },
        };
    }

    private bool CanFuse(Expr term) =>
        term.Op == Op.Multiply && term.Has(Role.Variable) && readsLeft[term.Id] == 1 && !IsComputed(term);

    /// <summary>The operand that was made first goes first: in a long sum that is the running total.</summary>
    private Expr? OldestMissingOperand(Recipe recipe)
    {
        Expr? oldest = null;
        foreach (var operand in (ReadOnlySpan<Expr?>)[recipe.A, recipe.B, recipe.C])
        {
            if (operand is null || IsComputed(operand))
                continue;
            if (oldest is null || operand.Id < oldest.Id)
                oldest = operand;
        }

        return oldest;
    }

    private void Emit(Expr node, Recipe recipe)
    {
        // The operands are read first, so that the result can take the register of one that is done with.
        var a = Read(recipe.A);
        var b = recipe.B is null ? FixedRegisters.One : Read(recipe.B);
        var c = recipe.C is null ? FixedRegisters.MinusZero : Read(recipe.C);
        var instruction = new VectorInstruction(recipe.Form, node.Op, Allocate(node), a, b, c)
        {
            SignOfProduct = recipe.NegatesProduct ? FixedRegisters.MinusZero : FixedRegisters.PlusZero,
            SignOfAddend = recipe.NegatesAddend ? FixedRegisters.MinusZero : FixedRegisters.PlusZero,
        };
        Code.Add(instruction);
    }

    private bool IsComputed(Expr node) => registerOf[node.Id] != NoRegister;

    private int Allocate(Expr node)
    {
        var register = freeRegisters.Count > 0 ? freeRegisters.Pop() : Registers++;
        registerOf[node.Id] = register;
        return register;
    }

    /// <summary>The register of a node, which is free again if this is its last read.</summary>
    private int Read(Expr node)
    {
        var register = registerOf[node.Id];
        readsLeft[node.Id]--;
        if (readsLeft[node.Id] == 0 && node.Has(Role.Variable))
            freeRegisters.Push(register);
        return register;
    }

    /// <summary>The instruction for a node, before its operands have registers.</summary>
    /// <remarks>In ± A B ± C, a missing B is 1 and a missing C is 0.</remarks>
    private readonly record struct Recipe(Expr A, Expr? B, Expr? C)
    {
        public VectorForm Form { get; init; } = VectorForm.MultiplyAdd;

        public bool NegatesProduct { get; init; }

        public bool NegatesAddend { get; init; }
    }
}
