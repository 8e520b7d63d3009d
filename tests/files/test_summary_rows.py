"""Rows that sum up the data never become data."""

import pytest

from tests.files.reading import read, refusal

VALUES = [3.1, 4.2, 1.5, 9, 2, 6]
NAMES = ["Ann", "Bo", "Cy", "Di", "Ed", "Flo"]
TABLES = {
    "numbered": "id,x\n" + "".join(f"{row},{value}\n" for row, value in enumerate(VALUES, 1)),
    "lettered": "who,x\n" + "".join(f"s{row},{value}\n" for row, value in enumerate(VALUES, 1)),
    "unlabelled": ",x\n" + "".join(f",{value}\n" for value in VALUES),
    "lone": "x\n" + "".join(f"{value}\n" for value in VALUES),
    "named": "who,x\n" + "".join(f"{name},{value}\n" for name, value in zip(NAMES, VALUES, strict=True)),
}
LABELS = """
Total,Totals,Subtotal,Grand total,TOTAL:,Sum,Σ,Mean,Average,Avg.,Sample mean,x̄,Median,Mode,SD,S.D.,Std Dev,
StDev,STDEV.S,Standard deviation,Variance,Var,SE,SEM,Std. Error,Min,Minimum,Max,Maximum,Range,Count,N,Overall,
All,Skewness,Kurtosis,CV,IQR,Mean (s),Summe,Mittelwert,Moyenne,合计,合計,平均,Sums,Means,Averages,Ave,
xbar,Sigma,
Gesamt,Insgesamt,Somme,Suma,Soma,Totale,Totaal,Итого,Durchschnitt,Promedio,Média,Media,Среднее,Écart-type,
Standardabweichung,Smallest,Lowest,Largest,Highest,Sample size,Observations,Standard error,Skew,Kurt,RSD,
Coefficient of variation,Upper quartile,Percentile,CI,Confidence level,Summary,Descriptive statistics,Std,
Overall mean,Population variance,Arithmetic mean,Geometric mean,Weighted average,Column total,The mean value
""".replace("\n", "").split(",")


@pytest.mark.parametrize("label", LABELS)
def test_a_labelled_row_is_left_out_and_named(label):
    for kind in ("numbered", "lettered", "unlabelled", "lone"):
        data = read(TABLES[kind] + f"{label},77\n", "x")
        assert data.values.tolist() == VALUES, kind
        assert data.warnings == (f"Skipped row 8, which is labelled '{label}'.",), kind


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize(
    "ending",
    [
        "Mean,4.29\nSD,2.7",
        "SD,2.7\nMean,4.29",
        "Total,25.8\nMean,4.3",
        "Total,25.8\nMeasured on Tuesday",
        "Total,25.8\n\nSource: survey,2024",
        "Source: survey,2024",
        "\nSummary\nMin,1.5\nQ1,2.3\nMedian,3.65\nQ3,5.6\nMax,9\nn,6\nMean,4.3\nSD,2.8",
        "Max,9\nMin,1.5",
        "Class average,4.3",
        "Total time,25.8",
        "Mean: 4.3\nSD = 2.8\nn=6",
        "Mean,#DIV/0!",
        "Mean\n4.3",
    ],
)
def test_the_whole_ending_is_left_out(kind, ending):
    data = read(TABLES[kind] + ending, "x")
    assert data.values.tolist() == VALUES
    assert data.warnings[0].startswith("Skipped row")


@pytest.mark.parametrize(
    "text",
    [
        "x\n1\n2\n4\nMean 2.33\nStd dev 1.53",
        "1 2 4\nMean 2.33",
        "x,\n1,\n2,\n4,\n2.33,<- mean",
        "x,who\n1,a\n2,b\n4,c\n2.3,Mean\n1.5,SD",
        "who;x\na;1\nb;2\nc;4\nMittelwert;2,33",
        "who,x\na,1\nb,2\nc,4\n,7",
        "x\n1\n2\n4\n\n7",
        "who,x\nTotal,7\na,1\nb,2\nc,4",
        "who,x\na,1\nb,2\nSubtotal,3\nc,4\nSubtotal,4\nTotal,7",
        "who,x\na,1\nb,2\nNorth total,3\nc,4",
        "who,x\na,1\nb,2\nMean,1.5\nSD,0.71\nc,4",
        "who,x\na,1\nb,2\nSum,3\nc,4",
        "who,x\na,1\nb,2\nAverage,1.5\nc,4",
        "site,who,x\nN,a,1\nN,b,2\nN,c,4\nN,Total,7",
    ],
)
def test_a_summary_is_found_in_other_places(text):
    data = read(text)
    assert data.values.tolist() == [1, 2, 4]
    assert data.warnings[0].startswith("Skipped row")


@pytest.mark.parametrize(
    "text",
    [
        "who,x\nAnn,1\nBo,6\nMax,3",
        "state,x\nND,1\nNY,6\nSD,3",
        "element,x\nC,1\nO,6\nN,3",
        "grade,x\nGood,1\nPoor,6\nAverage,3",
        "grade,x\nGood,1\nAverage,6\nPoor,3",
        "grade,x\nPoor,1\nAbove average,6\nGood,3",
        "film,x\nAlien,1\nHeat,6\nTotal Recall,3",
        "kind,x\ntotal,1\npart,6\ntotal,3",
        "quarter,x\nQ1,1\nQ2,6\nQ3,3",
        "who,x,remark\na,1,\nb,6,slow\nc,3,average",
        "who,x\na,1\nb,6\n,3",
        "x,remark\n1,\n6,ok\n3,*",
        "who,x\nAnn,1\nBo,6\n*Cy,3",
        "mean\n1\n6\n3",
    ],
)
def test_a_name_that_looks_like_a_summary_is_data(text):
    data = read(text)
    assert (data.values.tolist(), data.warnings) == ([1, 6, 3], ())


def test_a_rating_that_happens_to_be_the_mean_is_data():
    assert read("rating,n\nBelow average,10\nAverage,40\nAbove average,25").values.tolist() == [10, 40, 25]


def test_a_person_called_max_stays_above_a_total():
    assert read("who,x\nAnn,1\nBo,5\nMax,3\nTotal,9").values.tolist() == [1, 5, 3]


def test_rows_keep_their_numbers_below_a_subtotal():
    assert str(refusal("who,x\na,1\nb,2\nTotal,3\nc,oops\nd,4\ne,5")).startswith("row 5")
