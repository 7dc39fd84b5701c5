using CoDeFi.Finance.Regulatory;

namespace CoDeFi.Capital;

internal static partial class Basel
{
    /// <summary>The standardised approach to CVA risk (MAR50.27-77).</summary>
    public static class SaCva
    {
        /// <summary>The hedging disallowance R (MAR50.53).</summary>
        public const double HedgingDisallowance = 0.01;

        /// <summary>The weight of every vega but a large-cap equity's (MAR50.58, 62, 73).</summary>
        public const double VegaWeight = 1;

        /// <summary>Interest rates (MAR50.54-58). A bucket is a currency.</summary>
        public static class Rates
        {
            public const double BucketCorrelation = 0.5;

            /// <summary>Of a currency that has no tenors (MAR50.57).</summary>
            public const double OtherCurrencyWeight = 0.0158;

            /// <summary>The currencies, beside the reporting one, whose delta is taken tenor by tenor (MAR50.56).</summary>
            public static readonly string[] TenorCurrencies = ["USD", "EUR", "GBP", "AUD", "CAD", "SEK", "JPY"];

            public static readonly string[] Tenors = ["1Y", "2Y", "5Y", "10Y", "30Y"];

            public static readonly double[] TenorWeights = [0.0111, 0.0093, 0.0074, 0.0074, 0.0074];

            public static readonly double[][] TenorCorrelations =
            [
                [1, 0.91, 0.72, 0.55, 0.31],
                [0.91, 1, 0.87, 0.72, 0.45],
                [0.72, 0.87, 1, 0.91, 0.68],
                [0.55, 0.72, 0.91, 1, 0.83],
                [0.31, 0.45, 0.68, 0.83, 1],
            ];
        }

        /// <summary>Foreign exchange (MAR50.59-62). A bucket is a currency.</summary>
        public static class Fx
        {
            public const double BucketCorrelation = 0.6;

            public const double DeltaWeight = 0.11;
        }

        /// <summary>Counterparty credit spreads (MAR50.63-65). Two factors' correlation is tenor × name × quality.</summary>
        public static class Spreads
        {
            public const int IndexBucket = 8;

            public const double OtherTenor = 0.9, RelatedName = 0.9, OtherName = 0.5, OtherIndex = 0.8, OtherQuality = 0.8;

            public const double InvestmentGradeIndexWeight = 0.015, HighYieldIndexWeight = 0.05;

            private static readonly double[][] BucketCorrelations =
            [
                [1, 0.1, 0.2, 0.25, 0.2, 0.15, 0, 0.45],
                [0.1, 1, 0.05, 0.15, 0.2, 0.05, 0, 0.45],
                [0.2, 0.05, 1, 0.2, 0.25, 0.05, 0, 0.45],
                [0.25, 0.15, 0.2, 1, 0.25, 0.05, 0, 0.45],
                [0.2, 0.2, 0.25, 0.25, 1, 0.05, 0, 0.45],
                [0.15, 0.05, 0.05, 0.05, 0.05, 1, 0, 0.45],
                [0, 0, 0, 0, 0, 0, 1, 0],
                [0.45, 0.45, 0.45, 0.45, 0.45, 0.45, 0, 1],
            ];

            /// <summary>Sovereigns and local governments share bucket 1; the other sectors follow in order.</summary>
            public static int Bucket(Sector sector) => Math.Max(1, (int)sector);

            public static double BucketCorrelation(int first, int second) => BucketCorrelations[first - 1][second - 1];
        }

        /// <summary>Equities (MAR50.70-73), in buckets 1 to 13.</summary>
        public static class Equities
        {
            public const int OtherSectorBucket = 11, LargeIndexBucket = 12, OtherIndexBucket = 13;

            private static readonly double[] DeltaWeights = [0.55, 0.6, 0.45, 0.55, 0.3, 0.35, 0.4, 0.5, 0.7, 0.5, 0.7, 0.15, 0.25];

            public static double DeltaWeight(int bucket) => DeltaWeights[bucket - 1];

            public static double VegaWeightOf(int bucket) => bucket is <= 8 or LargeIndexBucket ? 0.78 : VegaWeight;

            public static double BucketCorrelation(int first, int second) => (first, second) switch
            {
                (OtherSectorBucket, _) or (_, OtherSectorBucket) => 0,
                ( >= LargeIndexBucket, >= LargeIndexBucket) => 0.75,
                ( >= LargeIndexBucket, _) or (_, >= LargeIndexBucket) => 0.45,
                _ => 0.15,
            };
        }
    }
}
