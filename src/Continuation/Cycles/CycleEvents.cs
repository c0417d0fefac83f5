using System.Globalization;
using System.Numerics;
using Continuation.Tracing;

namespace Continuation.Cycles;

/// <summary>What is watched along a branch of cycles.</summary>
internal static class CycleEvents
{
    /// <summary>
    /// An orbit may hug a bound that it cannot pass, and its polynomials then overshoot by their own error. This share of the mesh's
    /// tolerance is allowed for that.
    /// </summary>
    private const double Overshoot = 0.01;

    public static Event[] For(CycleSystem system, CurvePoint start) =>
    [
        new Bifurcations(), new FallBack(system), .. LevelEvent.ForParameters(system.Frame), .. Limits(system),
        new HopfEnd(system), new Extinction(system), new LoopEnd(system, start), new ClosureEvent(start),
    ];

    /// <summary>What bounds any curve of orbits: the domain, the mesh's tolerance, and the limits of the numerics.</summary>
    public static IEnumerable<Event> Limits(OrbitSystem system) =>
        [new MarginEvent(point => Margin(system, point)), new Resolution(system)];

    /// <summary>Whether the cycle is a shorter one run through <paramref name="turns"/> times.</summary>
    public static bool Repeats(OrbitSystem system, CurvePoint point, int turns, double tolerance)
    {
        Spline spline = system.SplineOf(point);
        OrbitShape shape = system.ShapeOf(point);
        double[] here = new double[system.Dimension], later = new double[system.Dimension];
        return ((Mesh)point.Grid!).Times.All(time =>
        {
            spline.Evaluate(time, here);
            spline.Evaluate((time + (1.0 / turns)) % 1, later);
            return Enumerable.Range(0, system.Coordinates.Dimension)
                .All(v => Math.Abs(here[v] - later[v]) <= tolerance * Math.Max(shape.Amplitude, shape.Max[v] - shape.Min[v]));
        });
    }

    private static double Margin(OrbitSystem system, CurvePoint point)
    {
        OrbitFrame coordinates = system.Coordinates;
        Frame frame = system.Frame;
        OrbitShape shape = system.ShapeOf(point);
        double margin = 1;
        for (int v = 0; v < frame.Dimension; v++)
        {
            if (coordinates.Pinned[v])
            {
                continue;
            }

            (double a, double b) = (coordinates.ToWorking(v, shape.Min[v]), coordinates.ToWorking(v, shape.Max[v]));
            bool neverZero = coordinates.Signs[v] != 0;
            double below = neverZero && frame.Low[v] == 0 ? 1 : Math.Min(a, b) - frame.Low[v];
            double above = neverZero && frame.High[v] == 0 ? 1 : frame.High[v] - Math.Max(a, b);
            margin = Math.Min(margin, Math.Min(below, above) + (Overshoot * system.Policy.Tolerance * shape.Amplitude));
        }

        if (frame.Dependent.Length > 0)
        {
            (double[] min, double[] max) = OrbitReport.Extremes(coordinates, (Mesh)point.Grid!, point.U, shape.Min, shape.Max);
            margin = Math.Min(margin, frame.DependentMargin(min, max) + (Overshoot * system.Policy.Tolerance));
        }

        return margin;
    }

    private sealed class Bifurcations : StabilityEvent
    {
        protected override PointType Branching => PointType.BPC;

        /// <summary>
        /// The characteristic polynomial at 1 or −1. Two multipliers with a huge product can trade places within a mesh's error
        /// of a fold, and it stays straight through all that.
        /// </summary>
        protected override Func<CurvePoint, double>? Smoothed(Root root, int critical)
        {
            Spectrum there = root.Point.Spectrum!;
            double turn = there.Turn[critical];
            Complex LogProduct(Spectrum spectrum, int without) => Enumerable.Range(0, spectrum.Growth.Length).Where(j => j != without)
                .Select(j => new Complex(spectrum.Growth[j], spectrum.Turn[j] - turn))
                .Aggregate(Complex.Zero, (sum, z) => sum + (z.Real > 40 ? z : Complex.Log(Complex.Exp(z) - 1 + 1e-300)));

            bool alone = there.Above(-0.01) - there.Above(0.01) == 1;
            Complex others = LogProduct(there, critical);
            return alone && turn is 0 or Math.PI ? point => Complex.Exp(LogProduct(point.Spectrum!, -1) - others).Real : null;
        }

        /// <summary>A fold is decided by its multiplier alone: on a flat branch the parameter's turns are rounding noise.</summary>
        protected override Mark Classify(Segment step, Mark mark, double turn, int together)
        {
            PointType type = turn switch
            {
                0 => together == 1 ? PointType.LPC : PointType.BPC,
                Math.PI => PointType.PD,
                _ => PointType.NS,
            };
            int multiplicity = type == PointType.NS ? (together + 1) / 2 : together;
            string? message = multiplicity > 1
                ? $"{together} multipliers cross together, as under a symmetry; no branch is started here"
                : null;
            return mark with { Type = type, Multiplicity = multiplicity, Message = message };
        }
    }

    /// <summary>Keeps steps short enough for the mesh to follow the orbit, and ends a branch that outgrows the limits.</summary>
    private sealed class Resolution(OrbitSystem system) : Event
    {
        /// <summary>In typical sizes.</summary>
        private const double Infinity = 1e6;

        public override double Strain(Segment step) =>
            system.Policy.IsFixed || step.From.IsSingular || ((Mesh)step.To.Grid!).Count >= system.Policy.Most
                ? 0
                : Math.Sqrt(system.ShapeOf(step.To).Error / system.Policy.Tolerance);

        public override bool Detect(Segment step, List<Mark> marks)
        {
            OrbitShape shape = system.ShapeOf(step.To);
            Ending? ending = null;
            for (int v = 0; v < system.Coordinates.Dimension; v++)
            {
                double a = system.Coordinates.ToWorking(v, shape.Min[v]), b = system.Coordinates.ToWorking(v, shape.Max[v]);
                if (Math.Max(Math.Abs(a), Math.Abs(b)) > Infinity)
                {
                    ending = new(EndReason.Unbounded, $"the amplitude of {system.Frame.NameOf(v)} grows without bound");
                }
            }

            if (system.Frame.Study.Numerics.MaxPeriod is { } longest && step.To.U[system.LogPeriod] > Math.Log(longest)
                && double.IsFinite(system.Describe(step.To).Period))
            {
                string passed = longest.ToString(CultureInfo.InvariantCulture);
                ending = new(EndReason.Limit, $"the period passed {passed}; raise max_period under numerics to go on");
            }
            else if (!system.Policy.IsFixed && shape.Mesh.Count >= system.Policy.Most && shape.Error > system.Policy.Tolerance)
            {
                string shortfall = $"{shape.Mesh.Count} mesh intervals do not meet the tolerance";
                ending = new(EndReason.Limit, $"{shortfall}; raise tolerance under numerics to go on");
            }

            if (ending is not null)
            {
                marks.Add(new Mark(step.To, 1) { Ending = ending });
            }

            return true;
        }
    }
}
