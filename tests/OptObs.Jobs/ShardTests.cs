using System.Text.Json;

namespace OptObs.Tests;

public sealed class ShardTests : IDisposable
{
    private const int EventCount = 9000;

    private static readonly string HeavyFermion = Repository.Example("heavy-fermion");
    private static readonly string[] Scan = ["scan", HeavyFermion, "--vary", "mass=100:260:9"];
    private static readonly string[] Generate =
    [
        "generate",
        Repository.Example("reaction"),
        "--events",
        $"{EventCount}",
        "--weights",
    ];

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(11)]
    public void A_scan_merges_into_the_single_runs_rows_and_warnings(int count) => AssertMerges(Scan, count);

    [Fact]
    public void A_scan_of_dark_matter_merges()
    {
        var scan = "darkmatter --set m_dm=200 --set sin_mixing=0.01 --vary m_charged=190,205,210,230".Split(' ');

        AssertMerges(scan, count: 3, "--json");
    }

    [Fact]
    public void Toys_merge() =>
        AssertMerges(["toys", HeavyFermion, "--toys", "333", "--random-seed", "7"], count: 3, "--json");

    [Fact]
    public void Sets_of_event_files_merge_unless_a_file_has_changed()
    {
        const string Background = "[[backgrounds]]\nname = 'muons'\nevents = 'mu*.lhe.gz'";
        WriteEventFiles();

        AssertMerges(["run", StudyOfEventFiles()], count: 2, "--json");
        var shards = AssertMerges(["xsec", StudyOfEventFiles(Background)], count: 3, "--json");

        File.AppendAllText(sandbox["signal2.lhe"], "\n");
        Sandbox.Optobs(["merge", .. shards]).Refused("has changed");
    }

    [Fact]
    public void Events_merge_into_the_single_runs_file()
    {
        var shards = WriteShards(Generate, count: 3, ".lhe.gz");
        Array.Reverse(shards);

        var whole = Write(Generate, "whole.lhe");
        var merged = Write(["merge", .. shards], "merged.lhe");

        Assert.Equal(File.ReadAllBytes(whole), File.ReadAllBytes(merged));
        Assert.Equal(EventCount, shards.Sum(shard => Inspect(shard).NumberAt("events")));
    }

    [Fact]
    public void Shards_of_events_from_different_integrations_merge_with_a_warning()
    {
        string[] muons = ["generate", "e+ e- > mu+ mu-", "--energy", "100", "--events", "3000"];
        var shards = WriteShards(muons, count: 2, ".lhe");
        var ofOtherSeed = Write([.. muons, "--shard", "2/2", "--random-seed", "5"], "other.lhe");
        string[] merge = ["merge", .. shards, "--out", sandbox["merged.lhe"]];
        var alike = Sandbox.Optobs(merge).Succeeded();

        // The third line marks a shard, and its seal covers only what follows.
        var lines = File.ReadAllLines(ofOtherSeed);
        lines[2] = File.ReadAllLines(shards[1])[2];
        File.WriteAllText(shards[1], string.Join('\n', lines) + "\n");
        var mixed = Sandbox.Optobs(merge).Succeeded();

        Assert.Empty(alike.Errors);
        Assert.Contains("Shard 2 has a cross section of", mixed.Errors);
    }

    [Fact]
    public void A_shard_of_events_whose_header_is_damaged_is_refused_as_changed()
    {
        string[] muons = ["generate", "e+ e- > mu+ mu-", "--energy", "100", "--events", "10"];
        var shard = File.ReadAllText(WriteShards(muons, count: 1, ".lhe")[0]);
        var damaged = sandbox.Write("damaged.lhe", shard.Replace("<init>", "<int>"));

        Sandbox.Optobs("merge", damaged, "--out", sandbox["merged.lhe"]).Refused("cut or changed");
    }

    [Theory]
    [InlineData("hepmc")]
    [InlineData("parquet")]
    public void Events_merge_into_other_formats(string ending)
    {
        string[] totals = ["events", "final_state_particles", "sum_final_energy_gev", "sum_of_weights"];
        var shards = WriteShards(Generate, count: 3, ".lhe.gz");
        Array.Reverse(shards);

        var whole = Inspect(Write(Generate, $"whole.{ending}"));
        var merged = Inspect(Write(["merge", .. shards], $"merged.{ending}"));

        Assert.All(totals, total => Near(whole.NumberAt(total), merged.NumberAt(total), 1e-7));
    }

    [Fact]
    public void A_merge_needs_no_study_file_and_can_write_a_report()
    {
        var study = sandbox.Write("s.toml", File.ReadAllText(HeavyFermion));
        string[] scan = ["scan", study, "--vary", "a=0,1,2"];
        var whole = Sandbox.Optobs(scan).Output;
        var shards = WriteShards(scan, count: 2);
        File.Delete(study);

        Write(["merge", .. shards], "report");

        Assert.Equal(whole, File.ReadAllText(sandbox["report/scan.csv"]));
    }

    [Fact]
    public void A_shard_is_a_JSON_document()
    {
        var shard = Sandbox.Optobs([.. Scan, "--shard", "2/3"]).Json;

        Assert.Equal(2, shard.NumberAt("shard"));
    }

    [Theory]
    [InlineData(".json", "all.csv")]
    [InlineData(".lhe", "all.lhe")]
    public void Missing_repeated_foreign_and_cut_shards_are_refused(string ending, string output)
    {
        var command = ending == ".lhe" ? Generate : Scan;
        var ofOtherSeed = Write([.. command, "--random-seed", "2", "--shard", "3/3"], "seed" + ending);
        var ofOtherSplit = Write([.. command, "--shard", "3/4"], "split" + ending);
        var shards = WriteShards(command, count: 3, ending);
        var third = File.ReadAllText(shards[2]);
        Sandbox.Outcome MergeFirstTwoWith(params string[] others) =>
            Sandbox.Optobs(["merge", shards[0], shards[1], .. others, "--out", sandbox[output]]);

        MergeFirstTwoWith().Refused("3/3 missing");
        MergeFirstTwoWith(shards[2], shards[1]).Refused("2/3 is repeated");
        MergeFirstTwoWith(ofOtherSeed).Refused("seed" + ending, "foreign", "random seed");
        MergeFirstTwoWith(ofOtherSplit).Refused("foreign", "a split into 4");
        MergeFirstTwoWith(HeavyFermion).Refused("not a shard");
        foreach (var length in LengthsToCutTo(third))
            MergeFirstTwoWith(sandbox.Write("cut", third[..length])).Refused("cut");
        MergeFirstTwoWith(sandbox.Write("cut", WithoutALateLine(third))).Refused("cut or changed");

        Assert.Empty(Directory.GetFiles(sandbox.Folder, "all*"));
        Assert.Empty(Directory.GetFiles(sandbox.Folder, ".optobs*"));

        var savedOnWindows = "\uFEFF" + third.ReplaceLineEndings("\r\n") + "\r\n";
        MergeFirstTwoWith(sandbox.Write("windows", savedOnWindows)).Succeeded();
    }

    [Fact]
    public void An_edited_shard_cannot_choose_where_the_merge_writes()
    {
        var shard = Sandbox.Optobs([.. Scan, "--shard", "1/1"]).Succeeded().Output;
        var addedWord = JsonSerializer.Serialize("--out=" + sandbox["x.csv"]);
        var edited = sandbox.Write("edited", shard.Replace("\"--vary\"", $"{addedWord},\"--vary\""));

        Sandbox.Optobs("merge", edited).Refused("not a shard");
    }

    [Fact]
    public void A_shard_whose_study_is_edited_is_refused()
    {
        var shard = Sandbox.Optobs([.. Scan, "--shard", "1/1"]).Succeeded().Output;
        var edited = sandbox.Write("edited", shard.Replace("mass = 150", "mass = 151"));

        Sandbox.Optobs("merge", edited).Refused("has changed");
    }

    [Theory]
    [InlineData("0/3")]
    [InlineData("4/3")]
    [InlineData("1")]
    [InlineData("a/b")]
    [InlineData("1/200000")]
    public void A_part_that_does_not_exist_is_refused(string part) =>
        Sandbox.Optobs([.. Scan, "--shard", part]).Refused("--shard", "K/N");

    [Fact]
    public void What_cannot_be_split_is_refused()
    {
        Sandbox.Optobs("run", HeavyFermion, "--shard", "1/2").Refused("event files");
        Sandbox.Optobs([.. Generate, "--shard", "1/2", "--out", sandbox["a.parquet"]]).Refused("Les Houches");
    }

    [Fact]
    public void Options_of_Slurm_that_do_not_go_together_are_refused()
    {
        string[] onSlurm = [.. Scan, "--slurm", "2"];

        Sandbox.Optobs([.. Scan, "--dry-run"]).Refused("--slurm");
        Sandbox.Optobs(onSlurm).Refused("--out");
        Sandbox.Optobs([.. onSlurm, "--out", sandbox["a.csv"], "--sbatch=--array=1", "--dry-run"]).Refused("--array");
    }

    [Theory]
    [InlineData("scan", "a_profiled")]
    [InlineData("toys", "coverage")]
    [InlineData("darkmatter", "omega_h2")]
    [InlineData("generate", "selected_fb")]
    [InlineData("xsec", "effective_sample_size")]
    public void Shards_of_format_1_still_merge(string command, string content)
    {
        var folder = Path.Combine(Repository.Root, "tests", "Stored", "1");
        var shards = Directory.GetFiles(folder, command + "-*");
        string[] output = command == "generate" ? ["--out", sandbox["e.lhe"]] : [];

        var merge = Sandbox.Process(folder, "dotnet", [Sandbox.Program, "merge", .. shards, "--json", .. output]);

        Assert.Contains(content, merge.Succeeded().Output);
    }

    private static JsonElement Inspect(string file) => Sandbox.Optobs("inspect", file, "--json").Json;

    // Nothing at all, all but the last character or the last line, and a dozen lengths at random.
    private static List<int> LengthsToCutTo(string text)
    {
        var startOfLastLine = text.LastIndexOf('\n', text.Length - 2) + 1;
        List<int> lengths = [0, text.Length - 2, startOfLastLine];
        var random = new Random(1);
        for (var k = 0; k < 12; k++)
            lengths.Add(random.Next(text.Length - 1));
        return lengths;
    }

    private static string WithoutALateLine(string text)
    {
        var start = text.LastIndexOf('\n', text.Length - 100);
        var end = text.IndexOf('\n', start + 1);
        return text[..start] + text[end..];
    }

    // Runs a command with --out, and gives the path of what it wrote.
    private string Write(string[] command, string name)
    {
        Sandbox.Optobs([.. command, "--out", sandbox[name]]).Succeeded();
        return sandbox[name];
    }

    // Neighbouring shards run on different numbers of threads.
    private string[] WriteShards(string[] command, int count, string ending = ".json")
    {
        var paths = new string[count];
        for (var k = 1; k <= count; k++)
        {
            var threads = 1 + k % 2;
            paths[k - 1] = Write(
                [.. command, "--shard", $"{k}/{count}", "--threads", $"{threads}"],
                $"part {k}{ending}"
            );
        }

        return paths;
    }

    // Asserts that the shards, in any order, give what the single run prints. Gives their paths.
    private string[] AssertMerges(string[] command, int count, params string[] format)
    {
        var whole = Sandbox.Optobs([.. command, .. format]).Succeeded();
        var shards = WriteShards(command, count);
        new Random(count).Shuffle(shards);

        var merged = Sandbox.Optobs(["merge", .. shards, .. format]);

        Assert.Equal(whole, merged);
        return shards;
    }

    private void WriteEventFiles()
    {
        string[] muonPairs = ["generate", "e+ e- > mu+ mu-", "--energy", "100"];
        for (var seed = 1; seed <= 3; seed++)
            Write([.. muonPairs, "--events", $"{2000 * seed}", "--random-seed", $"{seed}"], $"mu{seed}.lhe.gz");

        // The same events, in files that are not copies of each other.
        sandbox.Write("signal1.lhe", EventTexts.Lhe);
        sandbox.Write("signal2.lhe", EventTexts.Lhe.Replace("6.48", "6.480"));
    }

    private string StudyOfEventFiles(string more = "")
    {
        const string Text = """
            [parameters]
            g = 0
            [signal]
            events = 'signal*.lhe'
            [[runs]]
            luminosity = 1
            [objects]
            mu = { particles = 'mu-' }
            [[cuts]]
            require = 'pt(mu[1]) > 20'
            """;
        return sandbox.Write("files.toml", $"{Text}\n{more}");
    }
}
