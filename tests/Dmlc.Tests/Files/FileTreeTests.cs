using System.IO.Compression;

namespace Dmlc.Tests.Files;

/// <summary>Nothing in a folder or an archive is skipped in silence, or read for ever.</summary>
public class FileTreeTests : InFolder
{
    public FileTreeTests() => Shell("mkdir -p texts/inner; echo 'the boat' > texts/inner/a.txt").Succeeded();

    [Theory]
    [InlineData("ln -s .. texts/inner/up; ln -s inner texts/again", "texts", "")]
    [InlineData("mkfifo texts/pipe", "texts", "texts/pipe: there is no text")]
    [InlineData("ln texts/inner/a.txt texts/inner/b.txt; tar cf t.tar texts", "t.tar", "which is a link")]
    [InlineData("mkdir texts/__MACOSX; echo no > texts/__MACOSX/._a.txt; tar cf t.tar texts", "t.tar", "")]
    [InlineData("(gzip < texts/inner/a.txt; head -c 512 /dev/zero) > t.gz", "t.gz", "")]
    public void The_text_is_read_once(string setUp, string path, string notice)
    {
        Shell(setUp).Succeeded();

        Ran ran = Tag(path).Succeeded();

        Assert.Equal(2, ran.Output.Count('/'));
        Assert.Contains(notice, ran.Errors);
    }

    [Fact]
    public void A_link_in_a_zip_file_is_named_and_its_target_is_no_word()
    {
        using (ZipArchive zip = ZipFile.Open(PathOf("t.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntryFromFile(Write("a", "mi sela\n"), "a.txt");
            zip.CreateEntryFromFile(Write("b", "a.txt"), "b.txt").ExternalAttributes = 0xA1FF << 16;
        }

        Ran ran = Dmlc("train", "t.zip", "--dict", Write("d", "mi\tP\nsela\tV\n"), "--model", "m").Succeeded();

        Assert.Matches("'b.txt', which is a link(?s:.*) of 2 tokens", ran.Errors);
    }

    [Fact]
    public void A_link_to_nothing_is_named()
    {
        Shell("ln -s gone texts/b.txt").Succeeded();

        Tag("texts").Refused("texts/b.txt", "no such file");
    }

    [Fact]
    public void A_folder_that_may_not_be_read_is_named()
    {
        SampleModel();

        // The administrator may read anything, unless it gives that power up.
        const string AsUser = "$([ $(id -u) = 0 ] && echo setpriv --bounding-set=-dac_override,-dac_read_search)";
        Ran ran = Shell(
            $"chmod 0 texts/inner; trap 'chmod 700 texts/inner' EXIT; {AsUser} dmlc tag texts --model model"
        );

        ran.Refused("texts/inner", "no permission");
    }

    [Fact]
    public void A_zstd_file_with_a_long_window_is_not_called_damaged()
    {
        // A frame's header that asks for a window of 2 GiB, and one raw block.
        Write("t.zst", [0x28, 0xB5, 0x2F, 0xFD, 0x00, 0xA8, 0x11, 0x00, 0x00, (byte)'a', (byte)'\n']);

        Tag("t.zst").Refused("window");
    }

    [Fact]
    public void A_letter_with_endless_marks_is_one_word()
    {
        string marks = string.Concat(Enumerable.Repeat("\u0301\u0323", 200_000));

        Assert.Equal(2, Tag(Write("t", $"the a{marks}\n")).Succeeded().Output.Count('/'));
    }

    [Fact]
    public void What_is_said_of_many_files_is_said_a_few_times()
    {
        for (int file = 0; file < 40; file++)
            Write($"texts/{file}.txt", "The boat sank, and we swam.\n");

        string errors = Tag("texts").Succeeded().Errors;

        Assert.Equal(6, errors.Split('\n').Count(line => line.Contains("read as prose")));
        Assert.Contains("35 more of the files: read as prose", errors);
    }

    private Ran Tag(string path) => Dmlc("tag", path, "--model", SampleModel(), "--output-format", "slash");
}
